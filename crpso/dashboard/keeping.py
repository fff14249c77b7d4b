"""Carries a visitor's work to the disk and back."""

import time
from contextlib import suppress

import numpy as np

from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.job_queue import Job
from crpso.dashboard.kept_states import PageStates
from crpso.dashboard.work import SOLVE, Snapshot, Workspace
from crpso.errors import CrpsoError, InputError
from crpso.solvers import Result, Settings
from crpso.store import History, StoreError
from crpso.store.checkpoint import BRIEF_SECONDS, offline
from crpso.store.kept_work import Found, KeptWork
from crpso.travel import Roads


def keep(space: Workspace, instead_of: str | None = None) -> None:
    """Bring the disk up to date, with the best plan of each search that is going on. A failure becomes `trouble`."""
    if (disk := space.disk) is None:
        return
    with disk.lock:
        try:
            searches = _searches(space)
            with space.lock:
                aside, snapshot = dict(space.aside), space.snapshot()
                going = {kind: job for kind, job in space.jobs.items() if job.checkpoint}
                snapshot["searches"] = {kind: best for kind, job, best in searches if going.get(kind) is job}
            for revision, earlier in aside.items():
                disk.set_aside(_with_streets(earlier))
                space.aside.pop(revision)
            if not _is_untouched(snapshot) or disk.folder.exists():
                disk.write(_with_streets(snapshot), instead_of)
            space.trouble = ""
        except CrpsoError as error:
            space.trouble = str(error)


def bring_back(space: Workspace, disk: KeptWork) -> None:
    """For a workspace that is new in this process. It gets its disk last, so that nothing is written meanwhile."""
    try:
        if found := disk.read():
            _show(space, found)
            disk.renew()
            for kind, best in found.work.get("searches", {}).items():
                _recover_search(space, kind, best)
    except StoreError as error:
        space.news.append(str(error))
    finally:
        space.disk = disk


def reopen(space: Workspace, slot: str) -> None:
    """Earlier work changes places with what is on screen."""
    assert space.disk is not None
    with space.disk.lock:
        found = space.disk.read(slot)
        if found is None:
            raise StoreError("That work is no longer kept.")
        _show(space, found)
        keep(space, instead_of=slot)


def clear(space: Workspace) -> None:
    """Start again as a new visitor would, with nothing of the work left on disk."""
    assert space.disk is not None
    with space.disk.lock, space.lock:
        space.disk.clear()
        space.set_problem(example(FIRST_EXAMPLE))
        space.settings, space.states, space.trouble = Settings(), PageStates(), ""
        for held in (space.aside, space.news, space.jobs):
            held.clear()


def _searches(space: Workspace) -> list[tuple[str, Job, Result]]:
    found = []
    for kind, job in list(space.jobs.items()):
        checkpoint, seconds = job.checkpoint, time.monotonic() - (job.started or 0)
        if checkpoint and seconds >= BRIEF_SECONDS and (best := checkpoint.result()):
            found.append((kind, job, best))
    return found


def _recover_search(space: Workspace, kind: str, best: Result | None) -> None:
    if best is None:
        return
    if kind == SOLVE:
        space.set_result(best)
    where = "on screen" if kind == SOLVE else "among the saved runs"
    History(space.owner).save(best)
    space.news.append(f"A search was cut off when the server stopped. Its best plan is {where}.")


def _show(space: Workspace, found: Found) -> None:
    try:
        space.go_back_to(found.work)
    except InputError as error:
        raise StoreError("Your kept work is damaged, and cannot be brought back.") from error
    if isinstance(roads := space.problem.travel, Roads):
        with suppress(TypeError, ValueError):
            for origin, destination, line in found.work.get("streets", ()):
                roads.streets[origin, destination] = np.array(line, np.float64).reshape(-1, 2)
    if not found.whole:
        space.news.append(f"A part of your work on {space.name} was damaged on the disk. The rest is back.")


def _with_streets(snapshot: Snapshot) -> Snapshot:
    """The lines that its routes follow, since no road server is named in what is kept."""
    plan = snapshot["result"] and offline(snapshot["result"].plan)
    if not plan or not isinstance(roads := plan.problem.travel, Roads):
        return snapshot
    lines = {leg: line for schedule in plan.schedules for leg, line in roads.streets_along(schedule.places).items()}
    return snapshot | {"streets": [[*leg, line.tolist()] for leg, line in lines.items()]}


def _is_untouched(snapshot: Snapshot) -> bool:
    """A passer-by leaves nothing on the disk."""
    fresh: Snapshot = Workspace("", example(FIRST_EXAMPLE)).snapshot() | {"searches": {}}
    return snapshot | {"revision": 0} == fresh
