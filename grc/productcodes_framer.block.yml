# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_framer
label: Framer
category: '[Product Codes]/Radio Link/Parts'

parameters:
- {id: code, label: Code, dtype: raw, default: code}
- {id: modulation, label: Modulation, dtype: string, default: bpsk, options: [bpsk, qpsk]}
- {id: continuous, label: Between PDUs, dtype: enum, options: ['True', 'False'],
   option_labels: [Idle frames, No samples]}

inputs:
- {domain: message, id: pdus}
outputs:
- dtype: complex
  optional: ${ productcodes._grc.check(productcodes.framer, code, modulation) }

templates:
  imports: from gnuradio import productcodes
  make: productcodes.framer(${code}, ${modulation}, ${continuous})

documentation: |-
  The Link Transmitter without its pulse shaping. Each PDU of bytes becomes one frame of \
  unit-energy symbols: a sync word, then the encoded and scrambled packet, with a pilot in every \
  32 symbols. A frame's first symbol is tagged frame_sequence.

  Between PDUs: idle frames keep the stream flowing and the receiver locked.

file_format: 1
