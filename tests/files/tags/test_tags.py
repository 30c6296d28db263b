from datetime import date

import pytest

from fieldapp.files.options import Options
from fieldapp.files.tags.tag_files import POOLED, Choice, read_spill, read_streams
from schemas.errors import Refusal

DETECTIONS = """group,brood_year,release_site,date,detector,fish
trap,2008,UPPER,2010-04-28,GRJ,2
trap,2008,LOWER,2010-04-28,GRJ,3
trap,2008,LOWER,2010-04-29,GRS,1
trap,2010,LOWER,2012-05-21,GRJ,4
net,2008,UPPER,2010-04-28,GRJ,50
"""
TAGGED = """group,brood_year,release_site,tagged
trap,2008,UPPER,100
trap,2008,LOWER,30
trap,2009,LOWER,70
trap,2011,LOWER,90
net,2008,UPPER,900
"""


@pytest.fixture
def read(tmp_path):
    def read(choice, detections=DETECTIONS, tagged=TAGGED, encoding="utf-8"):
        (tmp_path / "seen.csv").write_text(detections, encoding)
        (tmp_path / "tagged.csv").write_text(tagged, encoding)
        return read_streams(tmp_path / "seen.csv", tmp_path / "tagged.csv", choice, Options())

    return read


def test_sites_are_pooled_and_broods_matched_to_their_year_of_migration(read):
    stream = read(Choice("trap"))[POOLED]
    assert stream.detections == {date(2010, 4, 28): 5, date(2010, 4, 29): 1, date(2012, 5, 21): 4}
    assert stream.tagged == {2010: 130, 2013: 90}  # the file has no detections at all for 2011


def test_streams_and_detectors_can_be_chosen(read):
    streams = read(Choice("trap", ["grj"], ["upper", "LOWER"]))
    assert [sum(one.detections.values()) for one in streams.values()] == [2, 7]
    assert streams["upper"].tagged == {2010: 100}


def test_file_saved_by_a_spreadsheet_reads_the_same(read):
    saved = "Detections\n\n" + DETECTIONS.replace(",", ";").replace("release_site", "Release Site")
    saved = saved.replace("2010-04-", "4/").replace("/28", "/28/2010").replace("/29", "/29/2010")
    assert read(Choice("trap"), saved + ";;;Total;;60\n", encoding="utf-16") == read(Choice("trap"))


@pytest.mark.parametrize(
    ("choice", "detections", "message"),
    [
        (Choice(), DETECTIONS, "never added. Choose one with --group"),
        (Choice("seine"), DETECTIONS, 'no group "seine". It has "net", "trap"'),
        (Choice("trap", streams=["MID"]), DETECTIONS, "Its sites are LOWER, UPPER"),
        (Choice("trap"), DETECTIONS.replace("GRJ,3", "GRJ,-3"), 'line 3: "-3" in column "fish"'),
        (Choice("trap"), DETECTIONS.replace("05-21", "05-32"), 'line 5: "2012-05-32"'),
        (Choice("trap"), DETECTIONS.replace("brood_year", "b"), "no column brood_year"),
        (Choice("trap"), DETECTIONS.replace("GRJ,3", "GRJ,NA"), 'line 3: column "fish" is blank'),
        (Choice("trap"), TAGGED, "needs a column date and a column fish"),
    ],
)
def test_faults_are_named(read, choice, detections, message):
    with pytest.raises(Refusal, match=message):
        read(choice, detections)


def test_spill_is_read_as_percents_and_fractions_are_refused(tmp_path):
    file = tmp_path / "spill.csv"
    file.write_text("date,spill_percent\n2010-04-28,40%\n2010-04-29,NA\n", "utf-8")
    assert read_spill(file, Options()) == {date(2010, 4, 28): 0.4}
    file.write_text("date,spill_percent\n2010-04-28,0.4\n", "utf-8")
    with pytest.raises(Refusal, match="seems to hold fractions"):
        read_spill(file, Options())
