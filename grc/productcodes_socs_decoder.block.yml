# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_socs_decoder
label: SOCS Decoder
category: '[Product Codes]/Decoders'

parameters:
- {id: code, label: Code, dtype: raw, default: code}
- {id: iterations, label: Iterations, dtype: raw, default: 10}
- {id: test_bits, label: Test Bits, dtype: raw, default: 5}
- {id: true_llrs, label: True LLRs, dtype: bool, default: 'False', hide: part}
- {id: alpha, label: Alpha, dtype: raw, hide: part, category: Tuning}
- {id: closing_iterations, label: Closing Iterations, dtype: raw, hide: part, category: Tuning}
- {id: schedule, label: Schedule File, dtype: file_open, hide: part, category: Tuning}
- {id: threads, label: Threads, dtype: int, default: 1, hide: part}

inputs:
- {dtype: float}
outputs:
- dtype: byte
  optional: ${ productcodes._grc.check_decoder('socs', locals()) }

templates:
  imports: from gnuradio import productcodes
  make: |-
    productcodes.decoder_fb(productcodes.decoder(
        ${code}, 'socs', schedule=${schedule if schedule() else None},
        iterations=${iterations or None}, test_bits=${test_bits or None}, true_llrs=${true_llrs},
        alpha=(${alpha or None}), closing_iterations=${closing_iterations or None}), ${threads})
  callbacks: ['set_iterations(${iterations})']

documentation: |-
  Soft output from covered space, the strongest decoder. It makes the same list as TPD, then \
  works out each bit's probability, allowing for the codewords that the list has missed.

  In: n floats per frame; positive means 1. Out: k bits, tagged decoder_status.

  Iterations: the most passes over all rows and all columns. It can change while running.
  Test Bits: 1 to 8. Each one more gains a little, and doubles the list.
  True LLRs: say so if the input comes from the LLR Demapper. Otherwise any scale will do.
  Alpha: the weight of what the other direction has learnt, for each half iteration.
  Closing Iterations: how many of the last iterations are plain iBDD.

  An empty field comes from the Schedule File, which 'gr_productcodes tune' writes, or else from \
  a rule that suits the code.

file_format: 1
