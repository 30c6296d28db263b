"""The tables of a season's composition."""

from collections.abc import Callable

from fieldapp.analysis.composition.estimates import ALL, BOTH, Estimate, Figure
from fieldapp.analysis.composition.proportions import Breakdown, Composition
from fieldapp.reports.charts import lengths as lengths_chart
from fieldapp.reports.tables import Cell, Column, Marked, Table

SEX_NAMES = {**lengths_chart.SEX_NAMES, BOTH: "Both"}
_BORROWED = "a stratum has one such fish, so its variance is taken from the whole season."
_AGENCY_COLUMNS = (
    "table,sex,age,n,proportion,proportion_se,ci_low,ci_high,fish,fish_se,"
    "mean_length_mm,mean_length_se,min_length_mm,max_length_mm"
)


def every_table(result: Composition) -> list[Table]:
    return [
        table(result, breakdown)
        for table in (shares, lengths, strata)
        for breakdown in result.breakdowns
    ]


def estimates(result: Composition) -> Table:
    """Every estimate, in the columns of the agency's own program."""
    rows: list[list[Cell]] = []
    for breakdown in result.breakdowns:
        for one in breakdown.estimates:
            share, length = one.proportion, one.length
            rows.append(
                [
                    *("sex" if breakdown.trait == "sex" else "age_sex", one.sex, one.age, one.n),
                    *_cells(share),
                    *_cells(one.fish)[:2],
                    *_mean_length(one)[:2],
                    *((length.shortest, length.longest) if length else (None, None)),
                ]
            )
    columns = [Column(name) for name in _AGENCY_COLUMNS.split(",")]
    return Table("estimates", "Every estimate.", columns, rows, _length_notes(*result.breakdowns))


def shares(result: Composition, breakdown: Breakdown) -> Table:
    level = f"{100 * result.design.confidence:g}%"
    what = "Sex" if breakdown.trait == "sex" else "Age and sex"
    return _by_class(
        breakdown,
        breakdown.trait,
        f"{what} composition, {_method(breakdown)}, with {level} intervals.",
        [
            Column("n", 0),
            *_columns("Percent", 1, "percent"),
            *_columns("Fish", 0, "fish"),
        ],
        lambda one: [one.n, *_cells(one.proportion.times(100)), *_cells(one.fish)],
        [],
    )


def lengths(result: Composition, breakdown: Breakdown) -> Table:
    def cells(one: Estimate) -> list[Cell]:
        if length := one.length:
            return [length.n, *_mean_length(one), length.shortest, length.longest]
        return [0, *[None] * 6]

    by = "sex" if breakdown.trait == "sex" else "age and sex"
    return _by_class(
        breakdown,
        f"length_by_{breakdown.trait}",
        f"Length in mm ({result.length_kind}) by {by}, {_method(breakdown)}, with "
        f"{100 * result.design.confidence:g}% intervals.",
        [
            Column("n", 0),
            *_columns("Mean", 1, "mean_mm"),
            Column("Shortest", 0, "shortest_mm"),
            Column("Longest", 0, "longest_mm"),
        ],
        cells,
        _length_notes(breakdown),
    )


def strata(result: Composition, breakdown: Breakdown) -> Table:
    passage, fish = sum(result.passage.values()), "Sexed" if breakdown.trait == "sex" else "Aged"
    return Table(
        f"strata_for_{breakdown.trait}",
        f"{fish} fish by stratum.",
        [
            Column("From", key="first_day"),
            Column("To", key="last_day"),
            Column("Passage", 0, "passage"),
            Column("% of run", 1, "passage_percent"),
            Column(fish, 0, "n"),
            *(Column(SEX_NAMES.get(name, f"Age {name}"), 0, name) for name in breakdown.classes),
        ],
        [
            [
                stratum.first,
                stratum.last,
                stratum.passage if result.passage else None,
                100 * stratum.passage / passage if passage > 0 else None,
                len(stratum.fish),
                *(counts[index] for counts in breakdown.classes.values()),
            ]
            for index, stratum in enumerate(breakdown.strata)
        ],
    )


def _by_class(
    breakdown: Breakdown,
    name: str,
    caption: str,
    columns: list[Column],
    cells: Callable[[Estimate], list[Cell]],
    notes: list[str],
) -> Table:
    """A row for each class, with the sexes before their total."""
    ordered = sorted(
        breakdown.estimates, key=lambda one: (one.age == ALL, one.age, one.sex == BOTH)
    )
    columns = [Column("Age", key="age"), Column("Sex", key="sex"), *columns]
    rows: list[list[Cell]] = [[one.age, SEX_NAMES[one.sex], *cells(one)] for one in ordered]
    start = 1 if breakdown.trait == "sex" else 0
    return Table(name, caption, columns[start:], [row[start:] for row in rows], notes)


def _columns(heading: str, decimals: int, key: str) -> list[Column]:
    parts = (Column(part, decimals, f"{key}_{part.lower()}") for part in ("SE", "Low", "High"))
    return [Column(heading, decimals, key), *parts]


def _cells(figure: Figure | None) -> list[Cell]:
    return [figure.value, figure.se, figure.low, figure.high] if figure else [None] * 4


def _mean_length(one: Estimate) -> list[Cell]:
    cells = _cells(one.length.mean if one.length else None)
    if one.length and one.length.borrowed:
        cells[1] = Marked(one.length.mean.se, "*")
    return cells


def _length_notes(*breakdowns: Breakdown) -> list[str]:
    marked = [
        " ".join([SEX_NAMES[one.sex].lower(), *({one.age} - {ALL})])
        for breakdown in breakdowns
        for one in breakdown.estimates
        if one.length and one.length.borrowed
    ]
    return [f"* SE of length for {', '.join(dict.fromkeys(marked))}: {_BORROWED}"] if marked else []


def _method(breakdown: Breakdown) -> str:
    return "stratified" if breakdown.stratified else "pooled"
