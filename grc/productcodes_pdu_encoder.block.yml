# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_pdu_encoder
label: PDU Product Encoder
category: '[Product Codes]/Packets'

parameters:
- {id: code, label: Code, dtype: raw, default: code}
- {id: packed, label: Payload, dtype: enum, options: ['True', 'False'],
   option_labels: [Packed bytes, One bit per byte]}

inputs:
- {domain: message, id: in}
outputs:
- domain: message
  id: out
  optional: ${ productcodes._grc.check_code(code) }

templates:
  imports: from gnuradio import productcodes
  make: productcodes.pdu_encoder(${code}, ${packed})

documentation: |-
  Encodes each PDU into one frame of n bits, one per byte.

  A frame holds k bits, or k // 8 bytes. Zeros fill the rest, and padding_bits in the metadata \
  says how many. A PDU that is too long or malformed is dropped with a warning.

file_format: 1
