# SPDX-License-Identifier: GPL-3.0-or-later
id: productcodes_ber_sink
label: BER Sink
category: '[Product Codes]/Measurement'

parameters:
- {id: label, label: Label, dtype: string, default: BER Sink}
- {id: reference, label: Compare With, dtype: enum, options: [prbs, stream],
   option_labels: [PRBS, Reference input]}
- {id: frame_bits, label: Bits per Frame, dtype: int, default: code.k, hide: part}
- {id: max_frame_errors, label: Stop at Frame Errors, dtype: int, default: 0,
   hide: "${ 'none' if max_frame_errors else 'part' }"}
- {id: confidence, label: Confidence, dtype: real, default: 0.95, hide: part}
- {id: reset_on_change, label: Reset on Change, dtype: bool, default: 'True', hide: part}

inputs:
- dtype: byte
  optional: ${ productcodes._grc.check(
    productcodes.ber_sink_b, frame_bits, max_frame_errors, confidence) }
- {dtype: byte, label: ref, hide: "${ reference == 'prbs' }"}
- {domain: message, id: reset, optional: true}
outputs:
- {dtype: float, label: log_ber, optional: true}
- {domain: message, id: report, optional: true}

templates:
  imports: from gnuradio import productcodes
  make: |-
    productcodes.ber_sink_b(
        ${frame_bits}, ${max_frame_errors}, ${confidence}, ${reset_on_change}, ${label})

documentation: |-
  Counts wrong bits and wrong frames, and gives BER and FER with confidence limits that allow \
  for errors coming in bursts. The inputs carry one bit per byte.

  Label: heads the summary that is printed at the end. Leave it empty for none.
  Compare With: the PRBS Source's sequence, to which it locks by itself, or the bits on 'ref'.
  Stop at Frame Errors: ends the flowgraph after so many; 0 never does.
  Reset on Change: starts afresh when Eb/N0 or a decoder's iterations change.

  log_ber: log10 of the BER so far, once per frame, for a QT GUI Number Sink. While there is no \
  error it is the upper limit, which keeps falling.
  report: a dictionary of all counts, four times a second and at the end.
  reset: any message clears the counts.

file_format: 1
