"""Every setting that a form can change: its label, its hint and what is offered for it."""

from dataclasses import dataclass
from typing import get_args

from fieldapp.station.plan.forms import values
from fieldapp.station.plan.forms.values import Value
from schemas.own_fields import FieldKind


@dataclass(frozen=True)
class Item:
    name: str
    """After the name of its table."""
    label: str
    """At most 17 characters, and a hint 31, for a terminal's form."""
    value: Value
    hint: str = ""
    offered: str = ""
    """Where its table is new."""
    needed: bool = False


@dataclass(frozen=True)
class Group:
    id: str
    title: str
    about: str
    items: tuple[Item, ...]
    table: str = ""
    """Its name in the plan, or in a species."""
    optional: bool = False
    by_season: bool = False
    fixed: tuple[tuple[str, str], ...] = ()
    """Settings that choosing this group decides."""


NAME = Item("name", "Name", values.TEXT, "such as Example Creek weir", needed=True)
TIME_ZONE = Item("time_zone", "Time zone", values.ZONE, "Alaska, Pacific, Europe/Oslo", needed=True)
SEASON_START = Item(
    "season_start", "Season starts", values.MONTH_DAY, "1 Jul if it crosses New Year", "1 Jan"
)
MADE_UP = Item("made_up", "Made-up data", values.YES_NO, "yes for practice", "no")

STATION = Group(
    "station",
    "The station",
    "Start a season when no fish are running. A hard date stays on its date if the start moves.",
    (
        NAME,
        TIME_ZONE,
        SEASON_START,
        Item("report_deadline", "Report due by", values.TIME, "the next morning"),
        Item("fish_per_card", "Fish per card", values.WHOLE, "on a scale card"),
        Item("auto_sync", "Sync by itself", values.YES_NO, "no on a metered link"),
        MADE_UP,
    ),
)
READINGS = Group(
    "readings",
    "Water readings",
    "The times of day at which each reading is due.",
    (
        Item("temperature", "Temperature at", values.TIMES, "09:00 18:00, or never"),
        Item("stage", "Stage at", values.TIMES, "times, or never"),
        Item("clarity", "Clarity at", values.TIMES, "times, or never"),
        Item("whole_degrees", "Whole degrees", values.YES_NO, "no allows decimals"),
    ),
    "readings",
)
TAGS = Group(
    "tags",
    "Tagged fish",
    "# on the Count screen records a tag. These are filled in for it, and the crew can change "
    "them.",
    (
        Item("kind", "Usual kind", values.TEXT, "such as dart or spaghetti"),
        Item("colour", "Usual colour", values.TEXT),
        Item("species", "Usual species", values.SPECIES, "blank for the last counted"),
        Item("reader", "PIT reader", values.YES_NO, "one types like a keyboard", "no"),
        Item("reader_counts", "Its codes count", values.YES_NO, "no: the crew keys the fish", "no"),
    ),
    "tags",
    optional=True,
)
TOWER = Group(
    "tower",
    "Counting tower",
    "In place of a weir's tally, every species is counted for the first part of each hour. New "
    "minutes hold from now on; any other change works out past days again too.",
    (
        Item("count_minutes", "Counted, minutes", values.WHOLE, "of each hour", "20", needed=True),
        Item("shifts", "Shifts a day", values.WHOLE, "equal, from midnight", "3"),
        Item("clarity_scale", "Clarity, 1 to", values.WHOLE, "1 is the clearest", "5"),
        Item("clarity_limit", "Valid up to", values.WHOLE, "a murkier count is left out", "3"),
        Item("least_periods", "A shift needs", values.WHOLE, "valid counts", "4"),
        Item("least_shifts", "A day needs", values.WHOLE, "such shifts", "2"),
    ),
    "tower",
    optional=True,
)

SPECIES = Group(
    "species",
    "Key and lengths",
    "A length outside the usual ones is questioned once, and never refused.",
    (
        Item("key", "Key", values.KEY, "a letter; not j, o or u"),
        Item("length_mm", "Usual lengths, mm", values.RANGE, "such as 300 to 1200"),
        Item("name", "Name", values.TEXT, "blank for the usual one"),
        Item("fish_per_card", "Fish per card", values.WHOLE, "blank for the station's"),
        Item("holds_weir", "Weir waits for it", values.YES_NO, "blank: if it is managed"),
        Item("order", "Place in lists", values.WHOLE, "1 is first"),
        Item("incomplete_seasons", "Seasons cut short", values.SEASONS, "forecasts leave them out"),
        Item("complete_seasons", "Whole seasons", values.SEASONS, "forecasts keep them"),
    ),
    optional=True,
)
GOAL = Group(
    "goal",
    "Escapement goal",
    "The range within which the season's total should fall.",
    (Item("escapement_goal", "Goal", values.RANGE, "9000 to 18000; blank for none"),),
    by_season=True,
)
_OBJECTIVE = (
    Item("scales", "Take scales", values.YES_NO, "no for sex and length only", "yes"),
    Item("precision", "Precision, points", values.PERCENT, "of the age and sex shares", "7"),
    Item("confidence", "Confidence, %", values.PERCENT, "of meeting that precision", "95"),
)
AT_A_RATE = Group(
    "at-a-rate",
    "Sampling at a rate",
    "Each day's target is yesterday's count over the rate. 325 samples meet the usual precision.",
    (
        Item("rate", "One fish in", values.RATE, "the smallest run / the goal", "30", needed=True),
        Item("goal", "Season's samples", values.WHOLE, offered="325", needed=True),
        Item("low_run", "A low forecast", values.WHOLE, "one under this sets the rate"),
        *_OBJECTIVE,
    ),
    "sampling",
    optional=True,
    by_season=True,
    fixed=(("scheme", "proportional"),),
)
BY_PERIOD = Group(
    "by-period",
    "Sampling by period",
    "The same number of fish in each of several periods, whatever the count.",
    (
        Item("first_day", "First day", values.MONTH_DAY, "such as 16 Jul", needed=True),
        Item("periods", "Periods", values.WHOLE, offered="6"),
        Item("period_days", "Days in each", values.WHOLE, offered="7"),
        Item("per_period", "Samples in each", values.WHOLE, offered="50", needed=True),
        Item("goal", "Season's samples", values.WHOLE, offered="300", needed=True),
        Item("daily_minimum", "Least in a day", values.WHOLE, offered="10"),
        *_OBJECTIVE,
    ),
    "sampling",
    optional=True,
    by_season=True,
    fixed=(("scheme", "per_period"),),
)
RULE = Group(
    "rule",
    "1% rule",
    "The count may end after so many days in a row under 1% of the count so far, but never before "
    "its hard date. With no hard date it never may.",
    (
        Item("days", "Days in a row", values.WHOLE, offered="5", needed=True),
        Item("threshold_percent", "Each under, %", values.DECIMAL, "of the count so far", "1"),
        Item("hard_day", "Hard date", values.HARD_DAY, "such as 9 Aug; blank if unknown"),
    ),
    "one_percent",
    optional=True,
    by_season=True,
)
TIMED = Group(
    "timed",
    "Timed counts",
    "For days with too many fish to count one by one: part of each period stands for all of it.",
    (
        Item("period_minutes", "Period, minutes", values.WHOLE, offered="15", needed=True),
        Item("count_minutes", "Counted, minutes", values.WHOLE, "in each period", "1"),
        Item("above", "Suggest above", values.WHOLE, "fish a day", "30,000"),
        Item("counting_hours", "Hours a day", values.WHOLE, "over which fish pass", "16"),
    ),
    "expansion",
    optional=True,
)
OF_THE_STATION = (STATION, READINGS, TAGS, TOWER)
OF_A_SPECIES = (SPECIES, GOAL, AT_A_RATE, BY_PERIOD, RULE, TIMED)

_OWN_FIELD = (
    Item("label", "Name", values.TEXT, "such as Vial or Weight", needed=True),
    Item(
        "kind",
        "Kind",
        values.choice(*get_args(FieldKind)),
        "number, choice, yes no, text…",
        needed=True,
    ),
    Item("unit", "Unit", values.TEXT, "of a number, such as kg"),
    Item("range", "Usual range", values.DECIMAL_RANGE, "of a number: 0.5 to 15"),
    Item("choices", "Choices", values.WORDS, "of a choice, with commas"),
    Item("first", "Starts at", values.TEXT, "of a counter: 1 or V001"),
)
_KINDS = "Its kind is number, choice, yes no, text, or counter: a number that counts up by itself."
_ORDER = Item("order", "Place in lists", values.WHOLE, "1 is first")
SAMPLE_FIELD = Group(
    "sample-field",
    "Field for samples",
    _KINDS,
    (
        *_OWN_FIELD,
        Item("species", "Only for", values.SOME_SPECIES, "species; blank for all"),
        Item("carries_on", "Carries on", values.YES_NO, "the next fish has the same", "no"),
        _ORDER,
    ),
    "sample_fields",
    optional=True,
)
READING_FIELD = Group(
    "reading-field",
    "Field for daily readings",
    _KINDS,
    (*_OWN_FIELD, Item("times", "Read at", values.TIMES, "times of day", "09:00"), _ORDER),
    "reading_fields",
    optional=True,
)
