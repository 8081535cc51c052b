# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_symbol_synchroniser
label: Symbol Synchroniser
category: '[Product Codes]/Radio Link/Parts'

parameters:
- {id: samples_per_symbol, label: Samples per Symbol, dtype: int, default: 4}

inputs:
- {dtype: complex}
outputs:
- dtype: complex
  optional: ${ productcodes._grc.check(productcodes.symbol_synchroniser, samples_per_symbol) }

templates:
  imports: from gnuradio import productcodes
  make: productcodes.symbol_synchroniser(${samples_per_symbol})

documentation: |-
  Takes one sample per symbol from the output of a matched filter, and removes any DC offset. It \
  looks at about 1000 symbols on each side, so even the first symbol of a burst is well timed.

  Samples per Symbol: 3 to 64.

file_format: 1
