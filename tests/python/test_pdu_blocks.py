# SPDX-License-Identifier: GPL-3.0-or-later
"""The PDU Encoder and the PDU Decoder."""

import numpy as np
import pmt
from block_support import (DEFAULT, SMALL, algorithms, bpsk, captured_output, noisy_frames, pdu,
                           random_bits, through_messages)
from gnuradio import gr_unittest
from gnuradio import productcodes as pc
from numpy.testing import assert_array_equal

NOT_PDUS = [pmt.PMT_NIL, pmt.intern("hello"), pmt.cons(pmt.from_long(1), pmt.make_u8vector(4, 0)),
            pmt.cons(pmt.make_dict(), pmt.intern("text")), pmt.make_u8vector(4, 0),
            pmt.to_pmt({"key": 1}), pdu(np.zeros(SMALL.n, np.complex64))]


def payload(length):
    return np.random.default_rng(length).integers(0, 256, length, np.uint8)


class Packets(gr_unittest.TestCase):
    def assert_drops(self, block, bad, good):
        with captured_output() as output:
            results = through_messages([*bad, good], 1, block)
        self.assertEqual([metadata["id"] for metadata, _ in results], [1])
        self.assertEqual((block.dropped(), block.frames()), (len(bad), 1))
        return output()

    def test_bytes_go_in_msb_first_and_zeros_follow(self):
        data = payload(SMALL.k // 8)
        [(metadata, frame)] = through_messages([pdu(data, id=3)], 1, pc.pdu_encoder(SMALL))
        assert_array_equal(frame, SMALL.encode(np.pad(np.unpackbits(data), (0, 4))))
        self.assertEqual(metadata, {"id": 3, "padding_bits": 4})

    def test_any_length_comes_back(self):
        for code in (SMALL, DEFAULT):
            for packed, make, most in ((True, payload, code.k // 8), (False, random_bits, code.k)):
                sent = [make(length) for length in (0, 1, 13, most)]
                results = through_messages(
                    map(pdu, sent), 4, pc.pdu_encoder(code, packed),
                    pc.pdu_decoder(pc.decoder(code, "ibdd"), packed))
                self.assertEqual([list(data) for _, data in results], [list(each) for each in sent])

    def test_status_is_in_the_metadata(self):
        message, soft = noisy_frames(DEFAULT, 1, 5.5)
        for name in algorithms("hard", "soft"):
            decoder = pc.decoder(DEFAULT, name)
            expected = decoder.decode(soft)
            [(metadata, data)] = through_messages([pdu(soft, id=9, ok=False)], 1,
                                                  pc.pdu_decoder(decoder))
            assert_array_equal(data, np.packbits(message[:-1]))
            self.assertEqual(metadata, {"id": 9, "ok": True, "iterations": expected.iterations[0],
                                        "bits_changed": expected.bits_changed[0], "erasures": 0})

    def test_failed_frames_are_passed_on_or_not(self):
        frames = [pdu(np.zeros(SMALL.n, np.float32)), pdu(noisy_frames(SMALL, 1, 9)[1])]
        for pass_failed, expected in ((True, [False, True]), (False, [True])):
            block = pc.pdu_decoder(pc.decoder(SMALL, "tpd"), pass_failed=pass_failed)
            results = through_messages(frames, len(expected), block)
            self.assertEqual([metadata["ok"] for metadata, _ in results], expected)
            self.assertEqual((block.frames(), block.failed_frames(), block.dropped()), (2, 1, 0))

    def test_the_encoder_drops_and_explains(self):
        log = self.assert_drops(pc.pdu_encoder(SMALL), [pdu(payload(85)), *NOT_PDUS],
                                pdu(payload(3), id=1))
        self.assertIn("it has 85 bytes, but a frame holds at most 84", log)
        self.assertIn("not a PDU", log)
        log = self.assert_drops(pc.pdu_encoder(SMALL, packed=False), [pdu(payload(9))],
                                pdu(random_bits(9), id=1))
        self.assertIn("packed bytes", log)

    def test_the_decoder_drops_and_explains(self):
        frame = bpsk(SMALL.encode(random_bits(SMALL.k)))
        bad = [pdu(frame[1:]), pdu(np.tile(frame, 2)), pdu(frame[:0]), pdu(random_bits(SMALL.n)),
               *(pdu(frame, padding_bits=value) for value in (-1, SMALL.k + 1, "many")), *NOT_PDUS]
        log = self.assert_drops(pc.pdu_decoder(pc.decoder(SMALL, "tpd")), bad, pdu(frame, id=1))
        for cause in ("it has 1023 items, but a frame has 1024", "soft", "from 0 to 676"):
            self.assertIn(cause, log)

    def test_a_stream_of_bad_packets_does_not_flood_the_log(self):
        bad = [pdu(payload(100 + length)) for length in range(500)]
        log = self.assert_drops(pc.pdu_encoder(SMALL), bad, pdu(payload(3), id=1))
        self.assertLess(log.count("dropped a packet"), 100)

    def test_a_genie_is_refused(self):
        for make in (pc.pdu_decoder, pc.fec_decoder):
            with self.assertRaisesRegex(ValueError, "what was sent"):
                make(pc.decoder(SMALL, "ideal"))
