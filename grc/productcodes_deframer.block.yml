# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_deframer
label: Deframer
category: '[Product Codes]/Radio Link/Parts'

parameters:
- {id: decoder, label: Decoder, dtype: raw, default: decoder}

inputs:
- dtype: float
  label: llrs
  optional: ${ productcodes._grc.check(productcodes.deframer, decoder) }
- {domain: message, id: reset, optional: true}
outputs:
- {domain: message, id: pdus, optional: true}
- {domain: message, id: status, optional: true}

templates:
  imports: from gnuradio import productcodes
  make: productcodes.deframer(${decoder})

documentation: |-
  Decodes the frames of a Frame Synchroniser, and delivers the payloads whose CRC is right.

  Decoder: the ID of a Decoder Settings block.

  status: a dictionary for every frame, with ok, iterations, channel_ber (before decoding), \
  frame_error_rate (after decoding), and all that the Frame Synchroniser measured.
  reset: any message clears the statistics.

file_format: 1
