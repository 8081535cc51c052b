# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_productcodes_decoder
label: Decoder Settings
category: '[Product Codes]'
flags: [show_id]

parameters:
- {id: code, label: Code, dtype: raw, default: code}
- {id: algorithm, label: Algorithm, dtype: string, default: tpd}
- {id: options, label: Options, dtype: raw, default: dict()}
- {id: schedule, label: Schedule File, dtype: file_open, hide: part}
value: ${ productcodes.decoder(code, algorithm, schedule or None, **(options or {})) }

templates:
  imports: from gnuradio import productcodes
  var_make: |-
    self.${id} = ${id} = productcodes.decoder(
        ${code}, ${algorithm}, ${schedule if schedule() else None}, **(${options or 'dict()'}))

documentation: |-
  An algorithm and its options, for the blocks that work with any decoder, such as the PDU \
  Decoder. Set this block's ID to decoder, which is what they look for.

  Algorithm: a name such as ibdd or tpd. A wrong one gets the whole list.
  Options: for example dict(iterations=4, test_bits=5).
  Schedule File: options written by 'gr_productcodes tune'.

file_format: 1
