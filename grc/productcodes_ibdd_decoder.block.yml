# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_ibdd_decoder
label: iBDD Decoder
category: '[Product Codes]/Decoders'

parameters:
- {id: type, label: Input Type, dtype: enum, options: [float, byte], hide: part,
   option_labels: [Soft bits, Bits], option_attributes: {suffix: [fb, bb]}}
- {id: code, label: Code, dtype: raw, default: code}
- {id: iterations, label: Iterations, dtype: raw, default: 10}
- {id: remove_stalls, label: Remove Stalls, dtype: bool, default: 'False', hide: part}
- {id: threads, label: Threads, dtype: int, default: 1, hide: part}

inputs:
- {dtype: '${ type }'}
outputs:
- dtype: byte
  optional: ${ productcodes._grc.check_decoder('ibdd', locals()) }

templates:
  imports: from gnuradio import productcodes
  make: |-
    productcodes.decoder_${type.suffix}(productcodes.decoder(
        ${code}, 'ibdd', iterations=${iterations or None}, remove_stalls=${remove_stalls}),
        ${threads})
  callbacks: ['set_iterations(${iterations})']

documentation: |-
  Iterative bounded distance decoding, the fastest decoder. It corrects up to t errors in each \
  row, then in each column, and repeats. A word with more errors may be miscorrected, which adds \
  new ones.

  In: n bits per frame, or floats whose signs it takes (positive means 1). Out: k bits, tagged \
  decoder_status.

  Iterations: the most passes over all rows and all columns. It can change while running.
  Remove Stalls: lowers the error floor, by flipping the bits where failed rows and columns \
  cross.

file_format: 1
