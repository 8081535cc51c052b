# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_tpd_decoder
label: TPD Decoder
category: '[Product Codes]/Decoders'

parameters:
- {id: code, label: Code, dtype: raw, default: code}
- {id: iterations, label: Iterations, dtype: raw, default: 10}
- {id: test_bits, label: Test Bits, dtype: raw, default: 4}
- {id: true_llrs, label: True LLRs, dtype: bool, default: 'False', hide: part}
- {id: alpha, label: Alpha, dtype: raw, hide: part, category: Tuning}
- {id: beta, label: Beta, dtype: raw, hide: part, category: Tuning}
- {id: closing_iterations, label: Closing Iterations, dtype: raw, hide: part, category: Tuning}
- {id: schedule, label: Schedule File, dtype: file_open, hide: part, category: Tuning}
- {id: threads, label: Threads, dtype: int, default: 1, hide: part}

inputs:
- {dtype: float}
outputs:
- dtype: byte
  optional: ${ productcodes._grc.check_decoder('tpd', locals()) }

templates:
  imports: from gnuradio import productcodes
  make: |-
    productcodes.decoder_fb(productcodes.decoder(
        ${code}, 'tpd', schedule=${schedule if schedule() else None},
        iterations=${iterations or None}, test_bits=${test_bits or None}, true_llrs=${true_llrs},
        alpha=(${alpha or None}), beta=(${beta or None}),
        closing_iterations=${closing_iterations or None}), ${threads})
  callbacks: ['set_iterations(${iterations})']

documentation: |-
  Turbo product decoding (Chase-Pyndiah). It tries a word's weakest bits both ways to get a list \
  of codewords. The best and its rivals give each bit a soft value, which rows and columns pass \
  to each other.

  In: n floats per frame; positive means 1. Out: k bits, tagged decoder_status.

  Iterations: the most passes over all rows and all columns. It can change while running.
  Test Bits: 1 to 8. Each one more gains a little, and doubles the list.
  True LLRs: say so if the input comes from the LLR Demapper. Otherwise any scale will do.
  Alpha: the weight of what the other direction has learnt, for each half iteration.
  Beta: the confidence in a bit that no rival codeword disputes, for each half iteration.
  Closing Iterations: how many of the last iterations are plain iBDD.

  An empty field comes from the Schedule File, which 'gr_productcodes tune' writes, or else from \
  a rule that suits the code.

file_format: 1
