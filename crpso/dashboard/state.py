"""Finds each visitor's work. It lives outside Streamlit's session and on disk, so it survives a reload or a restart."""

import threading
import time

from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.keeping import bring_back, keep
from crpso.dashboard.kept_states import kept
from crpso.dashboard.operator import operator
from crpso.dashboard.visitor import visitor_key
from crpso.dashboard.work import SOLVE, Workspace
from crpso.store import LOCAL_OWNER
from crpso.store.kept_work import KeptWork

__all__ = ["SOLVE", "Workspace", "all_workspaces", "kept", "workspace"]

MOST_ABSENT_WORKSPACES = 20
SECONDS_IN_MEMORY = 24 * 3600

_workspaces: dict[tuple[str, str], Workspace] = {}
_lock = threading.Lock()


def workspace() -> Workspace:
    """The work of the browser that this script runs for. A job must be handed it, as it has no browser."""
    key = visitor_key()
    owner = key if operator().shared else LOCAL_OWNER
    with _lock:
        if (owner, key) not in _workspaces:
            _unload_absent()
            _workspaces[owner, key] = Workspace(owner, example(FIRST_EXAMPLE))
        space = _workspaces[owner, key]
        space.visitor.note_visit()
    with space.lock:
        if space.disk is None:
            bring_back(space, KeptWork(f"{owner} {key}"))
    return space


def all_workspaces() -> list[Workspace]:
    with _lock:
        return list(_workspaces.values())


def _unload_absent() -> None:
    absent = [
        (space.visitor.last_seen, key)
        for key, space in _workspaces.items()
        if not space.visitor.is_present() and not any(job.active for job in list(space.jobs.values()))
    ]
    # Untouched workspaces go first, since not all that a page remembers is kept on disk.
    absent.sort(key=lambda entry: (_workspaces[entry[1]].revision > 0, entry[0]), reverse=True)
    for rank, (last_seen, key) in enumerate(absent):
        if rank >= MOST_ABSENT_WORKSPACES or time.monotonic() - last_seen > SECONDS_IN_MEMORY:
            keep(_workspaces.pop(key))
