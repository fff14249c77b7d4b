"""The thread that writes everyone's work as it changes, and the last duties of a server that is stopping."""

import concurrent.futures.thread  # noqa: F401
import logging
import threading
import time
from functools import cache

from crpso.dashboard import jobs
from crpso.dashboard.keeping import keep
from crpso.dashboard.operator import read_environment
from crpso.dashboard.state import Workspace, all_workspaces
from crpso.dashboard.work import something_changed
from crpso.store.kept_work import delete_expired

SECONDS_BETWEEN_ROUNDS = 1.0
SECONDS_TO_SETTLE = 5.0  # a page may change what it remembers this long after it began to run
SECONDS_BETWEEN_PURGES = 3600.0
SECONDS_TO_END_JOBS = 20.0
_log = logging.getLogger(__name__)


@cache
def start_caretaker() -> None:
    threading.Thread(target=_make_rounds, name="crpso-caretaker", daemon=True).start()
    # atexit would be too late: thread pools, which searches need, close in this earlier hook. It runs the last first.
    threading._register_atexit(shut_down)  # type: ignore[attr-defined]


def shut_down() -> None:
    """Stop every job, so that each saves its best plan. Work is written first too, in case a kill follows."""
    jobs.queue().close()
    _keep(all_workspaces())
    jobs.queue().wait(SECONDS_TO_END_JOBS)
    _keep(all_workspaces())


def _make_rounds() -> None:
    last_round = last_purge = -float("inf")
    while True:
        began = time.monotonic()
        something_changed.clear()
        spaces = all_workspaces()
        _keep([space for space in spaces if _may_have_changed(space, last_round - SECONDS_TO_SETTLE)])
        if began - last_purge > SECONDS_BETWEEN_PURGES:
            _purge(spaces, last_purge)
            last_purge = began
        last_round = began
        # Saving a large search again and again must not take its processor. A change by hand ends the wait.
        something_changed.wait(min(10.0, max(SECONDS_BETWEEN_ROUNDS, 20 * (time.monotonic() - began))))


def _may_have_changed(space: Workspace, since: float) -> bool:
    busy = any(job.active for job in list(space.jobs.values()))
    return busy or bool(space.trouble) or max(space.changed_at, space.visitor.last_seen) >= since


def _keep(spaces: list[Workspace]) -> None:
    for space in spaces:
        try:
            keep(space)
        except Exception:
            if not space.trouble:
                _log.exception("A visitor's work was not kept")
            space.trouble = "Your work is not being kept, through a fault in crpso. Download the plan file."


def _purge(spaces: list[Workspace], since: float) -> None:
    for space in spaces:
        if space.disk and (space.visitor.last_seen >= since or space.visitor.is_present()):
            space.disk.renew()
    delete_expired(read_environment(shared=False).keep_days * 24 * 3600)
