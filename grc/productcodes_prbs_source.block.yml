# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_prbs_source
label: PRBS Source
category: '[Product Codes]/Measurement'

parameters:
- {id: seed, label: Seed, dtype: int, default: 0, hide: part}

outputs:
- dtype: byte
  optional: ${ productcodes._grc.check(productcodes.prbs_source_b, seed) }

templates:
  imports: from gnuradio import productcodes
  make: productcodes.prbs_source_b(${seed})

documentation: |-
  Pseudo-random bits (PRBS-31), one per byte. A BER Sink knows the sequence, so it can count \
  errors at the far end of a radio link, with no copy of what was sent.

  Seed: chooses where the sequence starts.

file_format: 1
