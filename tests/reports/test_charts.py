import re
import struct
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from math import nan
from xml.etree import ElementTree

import matplotlib

from fieldapp.reports.charts import chart
from fieldapp.reports.charts.as_png import png
from fieldapp.reports.charts.as_svg import svg
from fieldapp.reports.charts.chart import Chart, Mark


def titled(title, ys=(0, 12000, 300)):
    line = Mark("line", (10, 11, 12), ys, label=title, name=title)
    return Chart(title, [chart.panel([line], chart.numbers(10, 12), "Fish", title)], height=1.5)


def words(drawn):
    return [text.strip() for text in ElementTree.fromstring(svg(drawn)).itertext()]


def test_a_name_is_neither_mathtext_nor_markup():
    name = r'$\nonsense{$ "<script>" & 鮭'
    assert name in words(titled(name))
    assert "<script>" not in svg(titled(name))
    assert png(titled(name), dpi=30).startswith(b"\x89PNG")


def test_control_characters_do_not_break_the_svg():
    assert "a\ufffdb" in words(titled("a\x1bb"))


def test_thousands_are_separated():
    assert "10,000" in words(titled("Passage"))


def test_line_is_drawn_in_its_own_values_and_broken_at_a_gap():
    paths = [
        re.search(r'd="([^"]*)"[^>]*data-name', svg(titled("x", ys)))[1]
        for ys in ((1, 5, 3), (1, nan, 3))
    ]
    assert paths == ["M0 -1L1 -5L2 -3", "M0 -1M2 -3"]


def test_dates_are_ticked_on_round_days_that_fit():
    ticks = chart.days(date(2023, 11, 20), date(2024, 3, 10)).ticks
    assert list(ticks.values()) == ["1 Dec", "1 Jan", "1 Feb", "1 Mar"]


def test_png_is_as_wide_as_a_page_of_text():
    assert struct.unpack(">II", png(titled("Passage"), dpi=100)[16:24]) == (650, 200)


def test_threads_draw_the_same_chart_and_leave_the_settings_alone():
    with ThreadPoolExecutor(4) as pool:
        drawn = set(pool.map(lambda one: png(one, 30), [titled(r"$\nonsense{$")] * 4))
    assert len(drawn) == 1
    assert matplotlib.rcParams["text.parse_math"]
