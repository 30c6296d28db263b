import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fieldapp.files.exporting import samples_csv
from fieldapp.files.importing.matching import Fish, pair
from fieldapp.station.entering import recording
from schemas.errors import Refusal
from schemas.records import Age, Sample
from tests.files.made_up import bring, exported
from tests.stories import june, sample


def sheet(*fish):
    return "date,length,sex,age\n" + "".join(f"2023-06-20,{one}\n" for one in fish)


def held(station):
    rows = exported(samples_csv(station))
    return [f"{row['length_mm']},{row['sex']},{row['age'] or row['age_code']}" for row in rows]


def test_same_fish_in_another_order_add_nothing(station):
    fish = ["500,M,1.1", "700,F,1.2", "700,F,1.3", "700,F,1.3"]
    bring(station, sheet(*fish))
    assert bring(station, sheet(*fish[::-1])).writes == 0
    assert held(station) == fish


def test_longer_sheet_adds_only_its_new_fish_and_ages(station):
    bring(station, sheet("700,F,", "500,M,"))
    outcome = bring(station, sheet("700,F,1.3", "700,F,1.2", "500,M,"))
    assert outcome.effect[0] == "Added 1 sample, 2 scale readings."
    assert held(station) == ["500,M,", "700,F,1.2", "700,F,1.3"]


def test_corrected_sheet_is_listed_and_then_replaces_with_history(station):
    bring(station, sheet("500,M,3", "830,F,1.2", "600,M,1.1", "600,M,1.1"))
    corrected = sheet("739,F,1.2", "600,M,1.1", "500,M,NA")
    outcome = bring(station, corrected)
    assert outcome.differences == [
        "file.csv line 2: a Chinook of 2023-06-20 is 739 mm in the file, 830 mm in the station."
    ]
    bring(station, corrected, replace=True)
    assert held(station) == ["500,M,", "600,M,1.1", "739,F,1.2"]
    (female,) = [r for r in station.day(june(20)).of(Sample) if r.body.sex == "F"]
    assert [version.body["length_mm"] for version in female.versions.history] == [830, 739]


def test_sheet_without_ages_never_takes_ages_away(station):
    bring(station, sheet("700,F,1.3"))
    assert bring(station, sheet("700,F,"), replace=True).writes == 0


def test_crews_samples_are_recognised_and_never_voided(station):
    sample(station, june(20), 785, "F", card="1", position=1)
    sample(station, june(20), 600, "M", card="1", position=2)
    bring(station, sheet("785,F,1.3"), replace=True)
    assert held(station) == ["785,F,1.3", "600,M,"]


def test_another_card_of_the_same_day_is_other_fish(station):
    heading = "date,card,position,length\n"
    bring(station, heading + "2023-06-20,1,1,700\n")
    bring(station, heading + "2023-06-20,2,1,700\n", replace=True)
    assert len(held(station)) == 2
    assert bring(station, heading + "2023-06-20,001,1,710\n").blocked


def test_same_number_of_another_kind_of_length_differs(station):
    bring(station, "date,fork length\n2023-06-20,700\n")
    assert bring(station, "date,MEF length\n2023-06-20,700\n").blocked


def test_ages_attach_by_card_and_position(station):
    sample(station, june(19), 785, "F", card="007", position=1)
    sample(station, june(19), 600, "M", card="007", position=2)
    bring(station, "card,position,age\n7,2,E4\n7,1,13\n", "")
    assert held(station) == ["785,F,1.3", "600,M,E4"]
    assert bring(station, "card,position,age\n7,1,1.4\n", "").blocked


def test_age_for_no_sample_or_for_several_is_refused(station):
    for day in (june(19), june(19).replace(year=2022)):
        sample(station, day, card="1", position=1)
    with pytest.raises(Refusal, match=r"(?s)line 2: .* several samples.*line 3: .* no sample"):
        bring(station, "card,position,age\n1,1,1.3\n1,2,1.3\n", "")
    bring(station, "card,position,age\n1,1,1.3\n", "--year 2023")
    assert held(station) == ["785,F,", "785,F,1.3"]


@pytest.mark.parametrize("step", [1, -1])
def test_days_on_which_tally_and_samples_disagree_are_reported(station, step):
    daily = "date,count,samples\n2023-06-19,5,0\n2023-06-20,50,1\n"
    first, second = (bring(station, text) for text in [daily, sheet("700,F,", "500,M,")][::step])
    assert first.notices == []
    assert second.notices == [
        "The daily sample tally disagrees with the samples: "
        "Chinook 2023-06-20 (tally 1, samples 2)."
    ]


def test_unlikely_length_is_kept_with_a_notice(station):
    assert "line 2 (1,500 mm)" in bring(station, sheet("1500,F,")).notices[0]
    assert held(station) == ["1500,F,"]


FISH = st.builds(
    lambda length, sex, position: Fish(
        {"length_mm": length, "sex": sex}
        | ({"card": "1", "position": position} if position else {}),
        None,
    ),
    st.integers(500, 502),
    st.sampled_from("FM"),
    st.integers(0, 2),
)


@given(st.lists(FISH, max_size=8))
def test_shuffled_fish_are_each_paired_with_their_like(fish):
    shuffled = random.Random(1).sample(fish, len(fish))
    paired = pair(shuffled, fish)
    assert sorted(paired.values()) == list(range(len(fish)))
    assert all(shuffled[theirs] == fish[ours] for theirs, ours in paired.items())


def test_blank_in_a_replacing_sheet_leaves_an_age_that_a_person_typed(station):
    bring(station, sheet("500,M,", "700,F,1.2"))
    unaged = next(one for one in station.day(june(20)).of(Sample) if one.body.length_mm == 500)
    recording.record(station, Age(sample=unaged.id, age="1.1"), june(20))
    bring(station, sheet("500,M,", "700,F,1.2"), replace=True)
    assert sorted(held(station)) == ["500,M,1.1", "700,F,1.2"]
