"""The docs' examples run, their links lead somewhere, and they leave nothing out."""

import re
import shlex
from contextlib import chdir
from datetime import timedelta
from pathlib import Path

import click
import pytest

from fieldapp.cli.main import fieldapp as root
from schemas import plan
from schemas.own_fields import OwnField
from schemas.records import KINDS
from sync.entry import read_entry
from tests.analysis.forecast.made_up import as_csv, river
from tests.files.made_up import workbook
from tests.forecast_stories import HISTORY, give_counts, small_run
from tests.processes import Command, clock_at

ROOT = Path(__file__).resolve().parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(page, kind):
    return re.findall(rf"^```{kind}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


def commands(group=root, name=""):
    for word in group.list_commands(click.Context(group)):
        command = group.get_command(click.Context(group), word)
        is_group = isinstance(command, click.Group)
        if not is_group or command.invoke_without_command:
            yield f"{name}{word}", command
        if is_group:
            yield from commands(command, f"{name}{word} ")


def options(command):
    own = (one for one in command.params if isinstance(one, click.Option))
    return {flag for one in own for flag in (*one.opts, *one.secondary_opts)}


def run(line, folder):
    words = shlex.split(line)
    if words[0] == "mkdir":
        (folder / words[1]).mkdir()
        return ""
    assert words[0] == "fieldapp"
    assert ">" not in words, "Windows PowerShell would re-encode it: use --output"
    with chdir(folder):
        done = Command(folder / "camp").run(*words[1:])
    assert done.returncode == 0, f"{line}\n{done.stderr}"
    return done.stdout + done.stderr


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_examples_run_in_order_and_print_what_is_shown(page, tmp_path):
    for name, toml in re.findall(r"`(\S+\.toml)`:\n\n```toml\n(.*?)```", text(page), re.DOTALL):
        (tmp_path / name).write_text(toml, "utf-8")
    for line in "".join(blocks(page, "console")).splitlines():
        if line.startswith("$ "):
            printed = run(line[2:], tmp_path)
        else:
            assert line in printed


def made_up_files(page):
    """Stand-ins for the reader's own."""
    seasons = as_csv(river(range(2012, 2024)))
    seen = river(range(2008, 2013), 200)
    sites, years = ("LEMHIR", "HAYDNC"), sorted({day.year for day in seen})
    sockeye = "date,sock_pass,sock_samp\n2023-06-19,9,2\n"
    return {
        "counts.csv": sockeye if page == "import.md" else seasons,
        "willow.csv": seasons,
        "weir_2023.csv": "date,count\n2023-06-20,157\n",
        "asl.xlsx": workbook(
            ASL=[["date", "species", "L", "sex", "H2O"], ["2023-06-19", "king", 78.5, "F", 12]]
        ),
        "detections.csv": "date,release_site,group,fish\n"
        + "".join(
            f"{day - timedelta(50)},{site},screw_trap,{n}\n"
            for site in sites
            for day, n in seen.items()
        ),
        "tagged.csv": "migration_year,release_site,group,tagged\n"
        + "".join(f"{year},{site},screw_trap,2000\n" for site in sites for year in years),
        "spill.csv": "date,spill_percent\n"
        + "".join(f"{day - timedelta(50)},20\n" for day in seen),
    }


@pytest.mark.parametrize("page", ["import.md", "hard-date.md", "forecasts.md"])
def test_examples_for_the_readers_own_files_run(
    page, clock, station, fieldapp, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    for name, content in made_up_files(page).items():
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    small_run(station)
    give_counts(station, HISTORY, "coho")
    at_noon = clock_at(clock())
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").splitlines()
    assert lines
    for line in lines:
        assert fieldapp(*shlex.split(line, comments=True)[1:], before=at_noon).stdout, line


def test_examples_name_real_commands_and_options_also_those_that_need_a_server():
    known = dict(commands())
    shown = "".join(block for page in PAGES for block in blocks(page, "sh")).replace("\\\n", "")
    lines = re.findall(
        r"(?:^|/)fieldapp (?:--(?:home|station) \S+ )*([a-z].*)", shown, re.MULTILINE
    )
    assert len(lines) > 20
    for line in lines:
        words = shlex.split(line, comments=True)
        command = known.get(" ".join(words[:2])) or known[words[0]]
        assert {word for word in words if word.startswith("--")} <= options(command), line


def test_every_command_and_option_is_documented():
    listed = re.findall(r"`([^`]+)`", re.sub(r"(?s)```.*?```", "", text("command-line.md")))
    anywhere = set(re.findall(r"--[a-z-]+", "".join(map(text, PAGES))))
    for name, command in commands():
        assert any(f"{entry} ".startswith(f"{name} ") for entry in listed), name
        assert options(command) <= anywhere, name


def test_every_setting_of_a_plan_is_documented():
    sections = [*plan.Section.__subclasses__(), *OwnField.__subclasses__()]
    names = {name for section in sections for name in section.model_fields}
    assert names - set(re.findall(r"[`.\[]([a-z_]+)(?=[`.\]])", text("plan.md"))) == set()


def test_every_kind_of_entry_and_its_fields_are_in_the_protocol():
    for kind, body in KINDS.items():
        row = re.search(rf"^\| `{kind}`.*", text("protocol.md"), re.MULTILINE)[0]
        assert all(f"`{field}`" in row for field in body.model_fields), kind
    entry = read_entry(blocks("protocol.md", "json")[0].strip().encode())
    assert entry.body == {"species": "chinook", "n": 157}
    assert entry.id in text("protocol.md")


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(page)):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    assert page == "README.md" or f"(docs/{page})" in text("README.md")


def test_workflow_runs_the_readmes_test_commands_on_each_system():
    workflow = (ROOT / ".github" / "workflows" / "tests.yml").read_text("utf-8")
    in_readme = re.findall(r"^py.*pytest.*", text("README.md"), re.MULTILINE)
    assert len(in_readme) == 2
    assert re.findall(r" run: (.*)", workflow) == in_readme
    assert re.findall(r"(\w+)-latest", workflow) == ["windows", "macos", "ubuntu"]


def test_shell_completion_offers_commands_and_options(fieldapp):
    def offered(typed):
        asking = {"COMP_WORDS": typed, "COMP_CWORD": str(len(typed.split()) - 1)}
        return fieldapp(env=asking | {"_FIELDAPP_COMPLETE": "bash_complete"}).stdout.split()

    assert offered("fieldapp clo") == ["plain,close-day"]
    assert offered("fieldapp export counts --sp") == ["plain,--species"]


def test_no_command_has_two_options_of_one_name():
    for name, command in commands():
        flags = [flag for parameter in command.params for flag in parameter.opts]
        assert len(flags) == len(set(flags)), name
