"""The ways in which a sync fails, and how long to wait before the next try."""

import random

from schemas.errors import Refusal


class SyncFailure(Refusal):
    """The sync did not finish. Nothing is lost: what was waiting still waits."""

    proxy = ""
    """The proxy that the laptop is set to use, where that may be the cause."""
    direct = False
    """Whether the laptop went without it."""

    def __str__(self) -> str:
        if not self.proxy:
            return super().__str__()
        way = "went without its proxy" if self.direct else "is set to go through the proxy"
        return f"{super().__str__()} This laptop {way} {self.proxy}."


class Unreachable(SyncFailure):
    """No connection was made."""


class Dropped(SyncFailure):
    """The link broke during an exchange. The office may or may not have committed it."""


class NotTheOffice(SyncFailure):
    """Something answered, but not the paired office."""


class NotPaired(SyncFailure):
    """Only a new pairing code helps."""


class OfficeBusy(SyncFailure):
    def __init__(self, message: str, retry_after: float) -> None:
        super().__init__(message)
        self.retry_after = retry_after


def pause_after(failure: Exception, failures: int, first: float, longest: float) -> float:
    """Doubling, with jitter so that camps do not return in step; never less than Retry-After."""
    pause = min(longest, first * 2.0 ** min(failures - 1, 30)) * random.uniform(0.5, 1)
    return pause + (failure.retry_after if isinstance(failure, OfficeBusy) else 0)
