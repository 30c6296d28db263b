import shutil

from fieldapp.office.database import Office
from fieldapp.office.jobs.report_folder import report_folder, write_all_reports
from fieldapp.station.entering import recording
from fieldapp.station.home import Home
from fieldapp.station.plan.plan_file import read_plan
from fieldapp.station.plan.planning import start_station
from tests.processes import eventually
from tests.stories import closed_day, count, june


def test_correction_rewrites_its_day_and_the_cumulatives_after_it(world):
    def filed(day):
        path = report_folder(world.office.home, world.id) / f"{june(day)}.txt"
        return path.read_text("utf-8") if path.exists() else ""

    closed_day(world.camp, june(19), 1000)
    closed_day(world.camp, june(20), 157)
    count(world.camp, june(21), 5)
    world.laptop.sync()
    eventually(lambda: "1,157" in filed(20) and "1,000" in filed(19))
    wrong = next(record for record in world.camp.day(june(19)).records if record.kind == "count")
    recording.correct(world.camp, wrong, wrong.body.changed(n=2000), "recount")
    world.laptop.sync()
    eventually(lambda: "2,157" in filed(20) and "1 correction" in filed(19))
    assert filed(21) == ""


def test_deleted_folder_is_written_again(tmp_path):
    office = Office(Home(tmp_path), create=True)
    with start_station(office.home.station_file("deshka"), read_plan("deshka")) as station:
        for year in (2022, 2023):
            closed_day(station, june(20).replace(year=year), 157)
        write_all_reports(office, station)
        shutil.rmtree(folder := report_folder(office.home, "deshka"))
        write_all_reports(office, station)
    assert sorted(path.name for path in folder.glob("2*")) == [
        "2022-06-20.html",
        "2022-06-20.txt",
        "2023-06-20.html",
        "2023-06-20.txt",
    ]
