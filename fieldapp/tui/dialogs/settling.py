"""Settling conflicts, possible doubles and invalid entries."""

from fieldapp.station.entering.settling import settle
from fieldapp.station.history import all_problems
from fieldapp.station.problems import Problem
from fieldapp.tui.dialogs.base import Pick
from fieldapp.tui.dialogs.entry_forms import ask_why
from fieldapp.tui.page import Page
from schemas import dates
from schemas.errors import Refusal


async def list_problems(page: Page) -> None:
    try:
        problems = await page.writer.do(all_problems)
    except Refusal as refusal:
        page.refuse(refusal)
        return
    if not problems:
        page.say("Nothing to settle: no conflict, possible double or invalid entry.")
    elif len(problems) == 1:
        choose(page, problems[0])
    else:
        lines = [f"{_when(problem)}: {problem.words(page.view.plan)}" for problem in problems]
        page.app.push_screen(Pick("To settle", lines, lambda place: choose(page, problems[place])))


def choose(page: Page, problem: Problem) -> None:
    plan = page.view.plan
    choices = problem.choices(plan)

    def chosen(place: int) -> None:
        ask_why(
            page,
            "Why this one?",
            choices[place],
            lambda station, why: settle(station, problem, place + 1, why),
            f"Settled: {choices[place]}.",
        )

    page.app.push_screen(
        Pick(f"{_when(problem)}: which is right?", choices, chosen, problem.words(plan))
    )


def _when(problem: Problem) -> str:
    return dates.long(problem.day) if problem.day else "The plan"
