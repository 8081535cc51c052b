# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_productcodes_fec_decoder
label: Product Decoder Definition
category: '[Product Codes]/Packets'
flags: [show_id]

parameters:
- {id: decoder, label: Decoder, dtype: raw, default: decoder}
- {id: ndim, label: Parallelism, dtype: enum, options: ['0', '1', '2']}
- {id: dim1, label: Dimension 1, dtype: int, default: 1, hide: "${ 'all' if ndim < '1' else 'none' }"}
- {id: dim2, label: Dimension 2, dtype: int, default: 1, hide: "${ 'all' if ndim < '2' else 'none' }"}
value: ${ productcodes.fec_decoder(decoder) }

templates:
  imports: from gnuradio import productcodes
  var_make: |-
    <% one = f'productcodes.fec_decoder({decoder})' %>\
    % if ndim == '0':
    self.${id} = ${id} = ${one}
    % elif ndim == '1':
    self.${id} = ${id} = [${one} for _ in range(${dim1})]
    % else:
    self.${id} = ${id} = [[${one} for _ in range(${dim2})] for _ in range(${dim1})]
    % endif

documentation: |-
  Lets GNU Radio's FEC Extended, Tagged and Async Decoders and its BER Curve Gen. run a product \
  code. Give each of those blocks a definition of its own. Decoder is the ID of a Decoder \
  Settings block.

  Parallelism: 0 for one block. The BER Curve Gen. needs 2, with Dimension 1 set to its number \
  of Es/N0 points.

  Tagged and async blocks need packets of whole frames and an MTU of at least code.k / 8, rounded up. \
  Tagged blocks, and the blocks before them, need a Min Output Buffer of 2 * code.n.

file_format: 1
