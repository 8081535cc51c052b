# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_ad_decoder
label: Anchor Decoder
category: '[Product Codes]/Decoders'

parameters:
- {id: type, label: Input Type, dtype: enum, options: [float, byte], hide: part,
   option_labels: [Soft bits, Bits], option_attributes: {suffix: [fb, bb]}}
- {id: code, label: Code, dtype: raw, default: code}
- {id: iterations, label: Iterations, dtype: raw, default: 10}
- {id: remove_stalls, label: Remove Stalls, dtype: bool, default: 'False', hide: part}
- {id: conflict_threshold, label: Conflict Threshold, dtype: raw, hide: part, category: Tuning}
- {id: schedule, label: Schedule File, dtype: file_open, hide: part, category: Tuning}
- {id: threads, label: Threads, dtype: int, default: 1, hide: part}

inputs:
- {dtype: '${ type }'}
outputs:
- dtype: byte
  optional: ${ productcodes._grc.check_decoder('ad', locals()) }

templates:
  imports: from gnuradio import productcodes
  make: |-
    productcodes.decoder_${type.suffix}(productcodes.decoder(
        ${code}, 'ad', schedule=${schedule if schedule() else None},
        iterations=${iterations or None}, remove_stalls=${remove_stalls},
        conflict_threshold=${conflict_threshold or None}), ${threads})
  callbacks: ['set_iterations(${iterations})']

documentation: |-
  Anchor decoding (AD) is iBDD that avoids most miscorrections. A word that has decoded becomes \
  an anchor. Others may not change its bits, unless so many object that it is undone.

  In: n bits per frame, or floats whose signs it takes (positive means 1). Out: k bits, tagged \
  decoder_status.

  Iterations: the most passes over all rows and all columns. It can change while running.
  Remove Stalls: lowers the error floor, by flipping the bits where failed rows and columns \
  cross.
  Conflict Threshold: how many objections an anchor withstands before it is undone.

  An empty field comes from the Schedule File, which 'gr_productcodes tune' writes, or else from \
  a rule that suits the code.

file_format: 1
