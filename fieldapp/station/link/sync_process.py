"""One sync in a worker process, so that a long one does not slow the keys."""

from collections.abc import Callable
from pathlib import Path

from fieldapp.station.error_messages import explain_os_error, log_unexpected
from fieldapp.station.home import Home
from fieldapp.station.worker_process import WorkerProcess
from schemas.errors import Refusal
from sync.failures import NotPaired, OfficeBusy, SyncFailure


def start(home: Home) -> WorkerProcess:
    return WorkerProcess(f"{__name__}:work", home.folder)


def follow(process: WorkerProcess, on_progress: Callable[[str], object]) -> str:
    """Waits for the end. Returns what was sent and received, or raises why it failed."""
    failure: Refusal = SyncFailure("The sync stopped before it was done. Try again.")
    done = ""
    for what, words, wait in process.reports():
        match what:
            case "progress":
                on_progress(words)
            case "done":
                done = words
            case "not paired":
                failure = NotPaired(words)
            case "with a proxy" | "without its proxy":
                way = "through it again" if what == "without its proxy" else "without it"
                failure = SyncFailure(f"{words} To go {way}: F8, n.")
            case _:
                failure = OfficeBusy(words, wait) if wait else SyncFailure(words)
    if not done:
        raise failure
    return done


def work(_: object, report: Callable[[object], None], folder: str) -> None:
    """In the worker process."""
    from fieldapp.station.link.office_link import sync_now

    home = Home(Path(folder))
    try:
        report(("done", str(sync_now(home, lambda done: report(("progress", str(done), 0)))), 0))
    except Refusal as refusal:
        what = "not paired" if isinstance(refusal, NotPaired) else "failed"
        if isinstance(refusal, SyncFailure) and refusal.proxy:
            what = "without its proxy" if refusal.direct else "with a proxy"
        report((what, str(refusal), refusal.retry_after if isinstance(refusal, OfficeBusy) else 0))
    except OSError as error:
        report(("failed", explain_os_error(error), 0))
    except Exception as error:
        report(("failed", log_unexpected(home, error), 0))
