"""The laptop's half of a sync: send what is waiting, then compare digests until they agree."""

import secrets
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from sync import outbox, wire
from sync.contact import last_contact, note_contact
from sync.digest import WHOLE_LOG, newest_first
from sync.entry import Entry
from sync.failures import Dropped, NotTheOffice, OfficeBusy, SyncFailure, Unreachable, pause_after
from sync.log import Log
from sync.wire import Reply, Request

Post = Callable[[bytes], bytes]
"""Carries one request to the office and returns its reply, or raises a SyncFailure."""

_FIRST_ROOM = 24_000  # Packs to about 4 kB: a quarter of a minute at 2,400 bit/s.
_LEAST_ROOM, _MOST_ROOM = 1_500, 192_000  # No larger, or its commit would hold up the tally.
_QUICK_SECONDS, _SLOW_SECONDS = 4, 25
_LONGEST_WAIT = 60
_TRIES_AT_FIRST, _TRIES_LATER = 4, 9
_COMPARISONS = 8


@dataclass(frozen=True)
class Progress:
    sent: int = 0
    received: int = 0
    waiting: int = 0

    def __str__(self) -> str:
        waiting = f", {self.waiting:,} to go" if self.waiting else ""
        return f"{self.sent:,} sent, {self.received:,} received{waiting}"


class _Agreed(Exception):
    """Both ends hold the same entries, which may turn out at any reply."""


class Sync:
    """One sync. Every exchange stands alone, so it may be cut off anywhere and run again."""

    def __init__(
        self,
        log: Log,
        post: Post,
        office: str,
        on_progress: Callable[[Progress], object] = lambda _: None,
        clock: Callable[[], float] = time.time,
        sleep: Callable[[float], None] = time.sleep,
        give_way: Callable[[], bool] = lambda: False,
        edition: int = 1,
    ) -> None:
        """`give_way` may hold back work on the log, and says if it did."""
        self._give_way, self._edition = give_way, edition
        self._log, self._post, self._office = log, post, office
        self._on_progress, self._clock, self._sleep = on_progress, clock, sleep
        self._progress = Progress()
        self._room = _FIRST_ROOM
        self._answered = False

    def run(self) -> Progress:
        """Returns only when the office's digest, taken after its commit, equals this log's."""
        self._log.seal()
        try:
            self._exchange(sending=True)
            for _ in range(_COMPARISONS):
                self._send_waiting()
                self._compare()
        except _Agreed:
            return self._progress
        raise SyncFailure(
            "The office and this laptop still differ after comparing everything. Sync again; "
            "if that does not help, run `fieldapp check` at both ends."
        )

    def _send_waiting(self) -> None:
        while self._log.unsent():
            self._exchange(sending=True)

    def _compare(self) -> None:
        seasons = self._exchange(listing=WHOLE_LOG).digests
        for season in self._differing(WHOLE_LOG, seasons):
            theirs = self._exchange(listing=season).digests if season in seasons else {}
            days = self._differing(season, theirs)
            while days:
                days = self._trade(days, theirs)
                self._send_waiting()

    def _differing(self, scope: str, theirs: Mapping[str, str]) -> list[str]:
        ours = self._log.digests_within(scope)
        return newest_first(one for one in {*ours, *theirs} if ours.get(one) != theirs.get(one))

    def _trade(self, days: list[str], theirs: Mapping[str, str]) -> list[str]:
        """Find out what each end lacks of the first few days. Returns the days still to do."""
        held: dict[str, list[str]] = {}
        listed = 0
        for day in days[: wire.MAX_DAYS_COMPARED]:
            held[day] = outbox.ids_of_day(self._log, day)
            listed += 1 + len(held[day]) * (day in theirs)
            if listed * 100 > self._room:  # Ids do not compress as entries do.
                break
        have = {d: tuple(i[: wire.SHORT_ID] for i in ids) for d, ids in held.items() if d in theirs}
        received = self._progress.received
        reply = self._exchange(have=have) if have else None
        wanted = set(reply.want if reply else ())
        lacking = [
            identity
            for day, ids in held.items()
            for identity in ids
            if day not in theirs or identity[: wire.SHORT_ID] in wanted
        ]
        outbox.mark(self._log, lacking, sent=False)
        unfinished = reply and reply.more and self._progress.received > received
        again = [day for day in have if unfinished and self._log.digest(day) != theirs[day]]
        return again + days[len(held) :]

    def _exchange(
        self,
        *,
        sending: bool = False,
        listing: str | None = None,
        have: dict[str, tuple[str, ...]] | None = None,
    ) -> Reply:
        failures = 0
        while True:
            self._wait_for_turn()
            with self._log.reading():
                piece = outbox.next_piece(self._log, self._room) if sending else []
                request = Request(
                    station=self._log.station,
                    nonce=secrets.token_hex(4),
                    digest=self._log.digest(),
                    clock=int(self._clock()),
                    cursor=self._log.recall("cursor", 0),
                    room=self._room,
                    edition=self._edition,
                    list=listing,
                    have=have or {},
                )
            try:
                reply, entries = self._ask(request, piece)
            except (Unreachable, Dropped, OfficeBusy) as failure:
                failures += 1
                self._wait_or_give_up(failure, failures)
            else:
                self._take(reply, entries, piece)
                return reply

    def _wait_for_turn(self) -> None:
        if self._give_way():
            self._room = min(self._room, _FIRST_ROOM)

    def _ask(self, request: Request, piece: Sequence[Entry]) -> tuple[Reply, list[Entry]]:
        began = time.monotonic()
        data = self._post(wire.pack(request, piece))
        seconds = time.monotonic() - began
        try:
            reply, entries = wire.unpack(data, Reply)
        except wire.Malformed as malformed:
            raise Dropped(f"The office's reply did not arrive whole. {malformed}") from None
        if (reply.office, reply.nonce) != (self._office, request.nonce):
            raise NotTheOffice(
                "The reply was not from the paired office, or was an old one. Nothing counts "
                "as received."
            )
        self._answered = True
        carried = sum(len(entry.data) for entry in (*piece, *entries))
        if seconds > _SLOW_SECONDS:
            self._room = max(_LEAST_ROOM, self._room // 2)
        elif seconds < _QUICK_SECONDS and carried > self._room / 2:
            self._room = min(_MOST_ROOM, self._room * 2)
        return reply, entries

    def _wait_or_give_up(self, failure: SyncFailure, failures: int) -> None:
        pause = pause_after(failure, failures, first=0.5, longest=30)
        no_link = isinstance(failure, Unreachable) and not self._answered and failures == 1
        tries = _TRIES_LATER if self._answered else _TRIES_AT_FIRST
        if no_link or failures >= tries or pause > _LONGEST_WAIT:
            raise failure
        if isinstance(failure, Dropped) and failures > 1:  # Once may be chance; twice is its size.
            self._room = max(_LEAST_ROOM, min(_FIRST_ROOM, self._room // 4))
        self._sleep(pause)

    def _take(self, reply: Reply, entries: Sequence[Entry], piece: Sequence[Entry]) -> None:
        log, ahead = self._log, reply.clock - int(self._clock())
        self._wait_for_turn()
        received = len(log.merge(entries, sent=True))
        with log.writing():
            outbox.mark(log, (entry.id for entry in (*piece, *entries)), sent=True)
            log.remember("cursor", reply.cursor)
            agreed = outbox.settle(log, reply.digest)
            contact = replace(last_contact(log), office_ahead=ahead)
            note_contact(log, replace(contact, complete_at=reply.clock) if agreed else contact)
        so_far = self._progress
        self._progress = Progress(
            so_far.sent + len(piece), so_far.received + received, log.unsent()
        )
        self._on_progress(self._progress)
        if agreed:
            raise _Agreed
