"""Published values are from Townsend et al. (1996): equation 1, Table 2 and Appendix B."""

from datetime import date

import pytest

from fieldapp.analysis.forecast.methods import tags


def test_spill_efficiency_at_the_reports_two_points():
    assert tags.spill_efficiency(0.2) == pytest.approx(0.39994, abs=1e-5)
    assert tags.spill_efficiency(0.4) == pytest.approx(0.61989, abs=1e-5)


def test_detections_are_divided_by_the_share_not_spilled():
    days = [date(2010, 5, n) for n in (1, 2, 3)]
    adjusted = tags.adjust_for_spill(dict.fromkeys(days, 6), {days[0]: 0.2, days[2]: 1.0})
    assert list(adjusted.values()) == pytest.approx([6 / 0.60006, 6, 60], rel=1e-4)


@pytest.mark.parametrize(
    ("detected", "tagged", "p", "rate", "pooled"),
    [
        ([148, 67, 57, 65, 55], [2035, 727, 1008, 733, 722], 0.0376, 0.0773, False),
        ([79, 67, 102, 76], [1014, 940, 1108, 1000], 0.3280, 0.0798, True),
        ([244, 89, 136], [2994, 964, 1927], 0.1101, 0.0797, True),
    ],
    ids=["Big Creek", "Catherine Creek", "Grande Ronde"],
)
def test_recapture_rates_of_appendix_b(detected, tagged, p, rate, pooled):
    found = tags.recapture(detected, tagged)
    assert (found.p, found.rate) == pytest.approx((p, rate), abs=5e-5)
    assert found.pooled is pooled


VALLEY_CREEK = tags.Stream(
    {date(1989 + n, 5, 1): fish for n, fish in enumerate([74, 76, 41, 34, 33, 46, 50])},
    dict(enumerate([1942, 2512, 1031, 969, 1028, 850, 1552], 1989)),
)


def test_valley_creek_expects_59_detections_in_1995():
    release = tags.release(VALLEY_CREEK, 1995)
    assert release.recapture.rate == pytest.approx(0.0383, abs=1e-4)  # its mean of rounded rates
    assert release.tagged == 1552
    assert tags.Release(1552, tags.Recapture(0.0383, None)).detections == pytest.approx(
        59.44, abs=0.005
    )


def test_expected_total_is_on_the_scale_of_adjusted_detections():
    spill = dict.fromkeys(VALLEY_CREEK.detections, 0.2)
    passage = tags.tag_passage(VALLEY_CREEK, spill, 1995)
    assert passage.expected[1995].fish == pytest.approx(59.4 / 0.6, abs=0.2)
    assert passage.counts[date(1995, 5, 2)] == 0


def test_first_year_has_no_rate_to_go_by():
    assert tags.release(VALLEY_CREEK, 1989) is None
    assert tags.recapture([74], [1942]).p is None
