# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_encoder
label: Product Encoder
category: '[Product Codes]'

parameters:
- {id: code, label: Code, dtype: raw, default: code}

inputs:
- {dtype: byte}
outputs:
- dtype: byte
  optional: ${ productcodes._grc.check_code(code) }

templates:
  imports: from gnuradio import productcodes
  make: productcodes.encoder_bb(${code})

documentation: |-
  Writes k bits into an array, then adds parity to every row and every column, which makes n \
  bits.

  In and out: one bit per byte. For a file or other packed bytes, put Unpack K Bits (K = 8) in \
  front.

  If the stream ends within a frame, zeros fill it and a padding_bits tag says how many.

file_format: 1
