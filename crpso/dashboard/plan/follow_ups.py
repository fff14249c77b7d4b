"""The background jobs that follow a search on the Plan page. One runs at a time, and Solve stops it."""

from collections.abc import Callable

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.jobs import Job
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.views.text import markdown_text

SEEDS, FLEET_SIZES, LOWER_BOUND = FOLLOW_UPS = "seeds", "fleet-sizes", "lower-bound"


def start_or_say_why_not(start: Callable[[], object]) -> None:
    try:
        start()
    except InputError as error:
        st.toast(markdown_text(str(error)), icon=":material/error:", duration="long")
    else:
        st.rerun()


def submit(space: Workspace, kind: str, label: str, work: Callable[[Job], object]) -> None:
    end_follow_ups(space)
    jobs.submit(kind, label, work)


def end_follow_ups(space: Workspace) -> None:
    """Their messages go with them."""
    with space.lock:
        for kind in FOLLOW_UPS:
            if job := space.jobs.pop(kind, None):
                jobs.queue().stop(job)
