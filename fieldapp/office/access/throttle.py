"""A limit on failed attempts."""

import math
import threading
import time
from collections import deque

_MOST_REMEMBERED = 10_000


class Throttle:
    """After `failures` within `seconds`, a caller must wait until the first of them is that old."""

    def __init__(self, failures: int, seconds: float) -> None:
        self._failures, self._seconds = failures, seconds
        self._times: dict[str, deque[float]] = {}
        self._lock = threading.Lock()

    def wait(self, who: str) -> int:
        """Seconds until `who` may try again; 0 if now."""
        with self._lock:
            times = self._times.get(who)
            if not times or len(times) < self._failures:
                return 0
            return max(0, math.ceil(times[0] + self._seconds - time.monotonic()))

    def failed(self, who: str) -> None:
        with self._lock:
            times = self._times.pop(who, None) or deque(maxlen=self._failures)
            times.append(time.monotonic())
            self._times[who] = times
            if len(self._times) > _MOST_REMEMBERED:
                del self._times[next(iter(self._times))]
