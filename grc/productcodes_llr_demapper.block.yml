# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_llr_demapper
label: LLR Demapper
category: '[Product Codes]'

parameters:
- {id: type, label: Input Type, dtype: enum, options: [float, complex], hide: part,
   option_labels: [Float, Complex], option_attributes: {suffix: [ff, cf]}}
- id: constellation
  label: Constellation
  dtype: raw
  default: '"bpsk"'
  options: ['"bpsk"', '"qpsk"']
  option_labels: [BPSK, QPSK]
- {id: ebn0_db, label: Eb/N0 (dB), dtype: real, default: 5.0}
- {id: rate, label: Code Rate, dtype: real, default: code.rate}

inputs:
- {dtype: '${ type }'}
outputs:
- dtype: float
  optional: ${ productcodes._grc.check(
    getattr(productcodes, 'llr_demapper_' + type.suffix), ebn0_db, rate, constellation) }

templates:
  imports: from gnuradio import productcodes
  make: productcodes.llr_demapper_${type.suffix}(${ebn0_db}, ${rate}, ${constellation})
  callbacks: ['set_ebn0_db(${ebn0_db})', 'set_rate(${rate})']

documentation: |-
  Turns each symbol into one log-likelihood ratio per bit, ln(P(1) / P(0)), the most significant \
  bit first.

  Constellation: BPSK sends 0 as -1. QPSK has energy 1, its first bit on I and its second on Q. \
  Or type the ID of a Constellation Object, or a list of points.
  Eb/N0 and Code Rate: the noise to assume; use those of the AWGN Channel. For BPSK and QPSK \
  they only scale the output, which the decoders do not mind.

file_format: 1
