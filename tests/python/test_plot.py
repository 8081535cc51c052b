# SPDX-License-Identifier: GPL-3.0-or-later
"""Results files, however they were saved, and the figures drawn from them."""

import csv
import io
from dataclasses import replace
from pathlib import Path

import numpy as np
from gnuradio.productcodes._sim.ber_plot import BerPlot, into_series
from gnuradio.productcodes._sim.results import Counts, read_results, write_results
from sim_support import SAMPLES, CommandTest

SAMPLE = SAMPLES / "results-v1.csv"
TEXT = SAMPLE.read_text()
ROWS = list(csv.reader(io.StringIO(TEXT)))


def saved(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def with_decimal_commas(row):
    return [cell if "=" in cell else cell.replace(".", ",") for cell in row]


def with_cell(column, text):
    rows = [list(row) for row in ROWS]
    rows[1][ROWS[0].index(column)] = text
    return saved(rows)


SAVED_AGAIN = {
    "mark and CRLF": saved(ROWS).encode("utf-8-sig"),
    "UTF-16 with tabs": saved(ROWS, delimiter="\t").encode("utf-16"),
    "semicolons": saved(map(with_decimal_commas, ROWS), delimiter=";").encode(),
    "quoted decimal commas": saved(map(with_decimal_commas, ROWS), quoting=csv.QUOTE_ALL).encode(),
    "blank rows": saved([[], ROWS[0], [""] * 26, *ROWS[1:], []]).encode(),
    "header case": saved([[name.upper() for name in ROWS[0]], *ROWS[1:]]).encode(),
    "title and hint": ("sep=,\nMessung für März\n" + TEXT).encode("cp1252"),
    "columns moved": saved(row[::-1] for row in ROWS).encode(),
    "code taken for a number": TEXT.replace('"256,239"', "256239").encode(),
    "grouped digits": TEXT.replace(",57121,", ',"57,121",').encode(),
    "no-break spaces": TEXT.replace(" ", "\xa0").encode(),
    "two files joined": (TEXT + saved(ROWS[:1])).encode(),
}


class ResultsFileTest(CommandTest):
    def test_the_kept_sample(self):
        first, *others = read_results(SAMPLE)
        self.assertEqual((first.code, first.decoder, first.level), ("256,239", "ibdd", 4.7))
        self.assertEqual(first.counts, Counts(50, 50, 17847, 6722767, 500, 0))
        self.assertEqual(len(others), 7)

    def test_writing_keeps_everything(self):
        write_results("out.csv", read_results(SAMPLE))
        self.assertEqual(read_results("out.csv"), read_results(SAMPLE))
        self.assertEqual(Path("out.csv").read_text().splitlines()[0], TEXT.splitlines()[0])

    def test_saved_again_by_a_spreadsheet(self):
        for name, data in SAVED_AGAIN.items():
            with self.subTest(name):
                Path("again.csv").write_bytes(data)
                self.assertEqual(read_results("again.csv"), read_results(SAMPLE))

    def test_damage_is_named(self):
        for text, message in (
                ("", "not a results file"), ("PK\3\4\0", "workbook"),
                (saved(ROWS[:1]), "no results yet"),
                (with_cell("format_version", "2"), "format version 2"),
                (with_cell("ebn0_db", "04.Jul"), "line 2: ebn0_db must be a number"),
                (with_cell("ebn0_db", "4,7"), "with '.' as its decimal mark"),
                (with_cell("ebn0_db", "47000"), "out of range"),
                (with_cell("frames", "3"), "contradict"),
                (with_cell("frames", "1.5"), "whole number"),
                (TEXT.replace("bit_errors", "errors", 1), "no column bit_errors"),
                (TEXT + "1,2,3\n", "it has 3 cells")):
            Path("bad.csv").write_text(text)
            self.refused("plot bad.csv", message)
        Path("bad.csv").write_text(with_cell("decoder", "für"), "cp1252")
        self.refused("plot bad.csv", "save it as UTF-8")
        self.refused("plot missing.csv", "No such file")


class PlotTest(CommandTest):
    def drawn(self, files, **options):
        plot = BerPlot(into_series(files), **options)
        plot.draw()
        return plot.axes, [text.get_text() for text in plot.axes.get_legend().get_texts()]

    def test_formats(self):
        for name, start in {"a.png": b"\x89PNG", "a.svg": b"<?xml", "a.PDF": b"%PDF"}.items():
            self.command(f"plot {SAMPLE} -o {name}")
            self.assertTrue(Path(name).read_bytes().startswith(start))
        self.refused(f"plot {SAMPLE} -o a.gif", ".png, .svg or .pdf")
        self.refused(f"plot {SAMPLE} a.png", "--output a.png")

    def test_a_spreadsheets_file_gives_the_same_picture(self):
        Path("again.csv").write_bytes(SAVED_AGAIN["semicolons"])
        self.command("plot again.csv")
        self.command(f"plot {SAMPLE} -o sample.png")
        self.assertEqual(Path("again.png").read_bytes(), Path("sample.png").read_bytes())

    def test_points_limits_and_theory(self):
        points = read_results(SAMPLE)
        axes, _ = self.drawn({"a": points})
        curve, _, (bars,) = axes.containers[0]
        np.testing.assert_allclose(curve.get_xydata(), [(p.level, p.ber) for p in points[:4]])
        np.testing.assert_allclose(bars.get_segments()[0][:, 1], points[0].ber_limits)
        lines = {line.get_label().partition("\n")[0]: line.get_data() for line in axes.get_lines()}
        self.assertAlmostEqual(lines["Hard-decision capacity"][0][0], 4.045, 2)
        self.assertAlmostEqual(lines["Soft-decision capacity"][0][0], 2.80, 2)
        self.assertAlmostEqual(np.interp(4, *lines["Uncoded BPSK"]), 0.0125, 4)
        evolved = lines["Ideal iBDD, density evolution"]
        self.assertGreater(np.interp(4.5, *evolved), 1e-3)
        self.assertLess(np.interp(4.7, *evolved), 1e-9)

    def test_frame_error_rates(self):
        points = read_results(SAMPLE)
        axes, legend = self.drawn({"a": points}, frame_rate=True)
        self.assertEqual(list(axes.containers[0][0].get_ydata()), [p.fer for p in points[:4]])
        self.assertNotIn("Uncoded BPSK", legend)

    def test_labels_tell_curves_of_one_decoder_apart(self):
        points = read_results(SAMPLE)[:4]
        fewer = [replace(point, options="iterations=4") for point in points]
        self.assertEqual(self.drawn({"a": points, "b": fewer})[1][:2],
                         ["iBDD, iterations=10", "iBDD, iterations=4"])
        self.assertEqual(self.drawn({"old.csv": points, "new.csv": points})[1][:2],
                         ["iBDD, old", "iBDD, new"])

    def test_a_label_and_a_code_over_a_larger_field(self):
        point = replace(read_results(SAMPLE)[0], code="63,36", n=63**2, k=36**2,
                        decoder="TPD, 3 bits", counts=Counts(100, 2, 20, 200))
        write_results("r.csv", [replace(point, code="195,177", n=195**2, k=177**2), point])
        self.assertEqual(read_results("r.csv")[1], point)
        self.command("plot r.csv -o r.png")

    def test_the_bsc_and_points_without_errors(self):
        self.command("sim --code 16,11 --decoder ibdd --crossover 0 --max-frames 9 --csv bsc.csv")
        axes, legend = self.drawn({"a": read_results("bsc.csv")})
        self.assertEqual(axes.get_xlabel(), "Crossover probability")
        self.assertIn("No errors: upper limit", legend)
        self.refused(f"plot bsc.csv {SAMPLE}", "cannot share a plot")
