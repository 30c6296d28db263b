"""What an analysis is of, so that its report can say so."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dataset:
    place: str
    """A station's name, or a file's."""
    species: str
    """Its name; empty for a file that does not say."""
    notices: tuple[str, ...] = ()
    """What was done to the counts on their way into the analysis."""
    made_up: bool = False
    season: str = ""
    """Its label, for an analysis of one."""

    def __str__(self) -> str:
        named = ", ".join(filter(None, (self.species, self.place)))
        return f"{named} (made-up data)" if self.made_up else named
