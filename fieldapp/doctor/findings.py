"""What each check found, and the report that they make."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from schemas.text import joined, one_line, plural

Verdict = Literal["ok", "warning", "FAILED"]


@dataclass(frozen=True)
class Finding:
    topic: str
    verdict: Verdict
    words: str
    """Goes to the office, so it holds no token, key or password."""


def failed(findings: Sequence[Finding]) -> bool:
    return any(one.verdict == "FAILED" for one in findings)


def report(heading: str, findings: Sequence[Finding]) -> str:
    lines = [
        textwrap.fill(
            one_line(one.words),
            79,
            initial_indent=f"{one.verdict:<8}{one.topic:<11}",
            subsequent_indent=" " * 19,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for one in findings
    ]
    faults = list(dict.fromkeys(one.topic for one in findings if one.verdict == "FAILED"))
    warnings = sum(one.verdict == "warning" for one in findings)
    verdict = f"NOT READY: see {joined(faults)}." if faults else "No check failed."
    return "\n".join([heading, *lines, f"{verdict} {plural(warnings, 'warning')}."])
