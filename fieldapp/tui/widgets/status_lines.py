"""The lines of the panels that more than one screen shows."""

from textual.content import Content

from fieldapp.station.status import SpeciesStatus, Status
from fieldapp.tui.view import View
from fieldapp.tui.widgets.bar import bar
from fieldapp.tui.workers.advice import Advice

Lines = list[str | Content]


def sampled_now(view: View) -> list[SpeciesStatus]:
    """The species with a sampling target on the day."""
    return [one for one in view.status.species.values() if one.target and one.target.in_season]


def sampling_lines(one: SpeciesStatus, advice: Advice, *, named: bool = False) -> Lines:
    name = f"{one.name} " if named else ""
    if one.target is None:
        if one.owed:
            return [f"{name}No target until a fish is counted"]
        return [f"{name}{one.sampled:,} sampled; the plan sets no target"]
    wanted = one.target.fish
    progress = f"{one.sampled:,} of {wanted:,}" if wanted else f"{one.sampled:,} sampled, none due"
    done = " done" if 0 < wanted <= one.sampled else ""
    cautions = ["Backlog? F7, w writes it off"] * one.target.hopeless
    if one.target.at_most is not None:
        cautions.append(f"Goal out of reach: {one.target.at_most:,} at most")
    return [
        Content.assemble(
            name,
            bar(one.sampled, wanted, 10) if wanted else "",
            " " * bool(wanted),
            (progress + done, "bold"),
        ),
        one.target.arithmetic,
        f"Season {one.sampled_season:,} of {one.sample_goal:,}",
        *(Content.styled(line, "$text-warning") for line in (*cautions, *advice.sampling)),
    ]


def one_percent_lines(one: SpeciesStatus, advice: Advice) -> Lines:
    rule = one.one_percent
    if rule is None:
        return []
    shown = min(rule.days, 7)
    dots = "●" * min(rule.streak, shown) + "○" * max(0, shown - rule.streak)
    hard_date = (
        "No hard date yet: F7, h finds one" if advice.could_have_hard_date else rule.hard_date_words
    )
    lines: Lines = [
        Content.assemble(dots, " ", (rule.streak_words, "bold")),
        rule.limit_words,
        hard_date,
    ]
    return lines


def removal_lines(status: Status) -> Lines:
    """Nothing until some species has the days that its rule needs."""
    removal = status.removal
    if removal.allowed:
        return [Content.styled(removal.verdict.upper(), "bold $text-success")]
    rules = (one.one_percent for one in status.species.values())
    in_question = any(rule and rule.streak >= rule.days for rule in rules)
    return [removal.verdict] if in_question and removal.verdict else []
