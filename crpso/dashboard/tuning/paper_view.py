"""Choose instances for the paper's experiment, run it and watch it."""

from dataclasses import dataclass, field, replace
from pathlib import PurePath

import streamlit as st

from crpso.dashboard.aims import set_aside_note, without_aims
from crpso.dashboard.examples import PAPER_EXAMPLES, example
from crpso.dashboard.notices import caption, notice, showing_errors
from crpso.dashboard.solving import refusal
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.paper_results import show_published, show_results
from crpso.errors import InputError
from crpso.experiments.paper import paper_trials
from crpso.experiments.trial import MOST_SEEDS
from crpso.model import Problem
from crpso.readers import read
from crpso.readers.report import without_flags

KIND = "experiment"
MOST_UPLOADS = 100
MOST_UPLOADED_STOPS = 50_000


@dataclass
class PaperState:
    """`edition` renews the widgets after an upload, which also empties the uploader."""

    uploads: dict[str, Problem] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)
    chosen: list[str] = field(default_factory=lambda: list(PAPER_EXAMPLES))
    seeds: int = 1
    edition: int = 0
    timing: running.Timing = field(default_factory=running.Timing)
    batch: running.Batch | None = None


def show_experiment(space: Workspace) -> None:
    state = space.page_state(PaperState)
    with st.container(gap="xsmall"):
        _set_up(state, space)
    if batch := state.batch:
        running.watch(KIND, batch, lambda: show_results(batch), resume=lambda: running.start(KIND, batch))
    with st.expander("The paper's Table 1, as published", expanded=not state.batch):
        show_published()


def _set_up(state: PaperState, space: Workspace) -> None:
    offered = {name: example(name) for name in PAPER_EXAMPLES}
    if not space.problem.missing and not any(space.problem is problem for problem in offered.values()):
        offered[f"{space.problem.name} (open now)".strip()] = without_aims(space.problem)
    offered |= state.uploads
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kept = [name for name in state.chosen if name in offered]
        state.chosen = st.multiselect("Instances", list(offered), kept, key=f"paper-instances-{state.edition}")
        with st.popover("Add files", icon=":material/upload:"):
            _uploader(state)
        state.seeds = st.number_input("Seeds", 1, MOST_SEEDS, state.seeds, key="paper-seeds", width=75)
        busy = running.is_running()
        pressed = st.button("Run", type="primary", icon=":material/play_arrow:", disabled=busy or not state.chosen)
    if state.refusals:
        notice("warning", "These files were not added:", state.refusals)
    if busy or not state.chosen:
        return
    with showing_errors():
        problems = {name: offered[name] for name in state.chosen}
        for name, problem in problems.items():
            if reason := refusal("crpso", problem):
                raise InputError(f"{name}: {reason} Remove it from the instances.")
        trials = paper_trials(list(problems.values()), state.seeds)
        running.require_allowed(trials)
        if pressed:
            batch = running.Batch(paper_trials([replace(p, name=name) for name, p in problems.items()], state.seeds))
            running.start(KIND, batch)
            state.batch, state.refusals = batch, []
            st.rerun()
        settings = "PSO and CRPSO have the paper's 100 particles, 200 iterations and Cp = Cg = 2."
        is_chosen = any(problem is without_aims(space.problem) for problem in problems.values())
        set_aside = set_aside_note("crpso", space.problem) if is_chosen else ""
        caption(f"{running.estimate(trials, state.timing)} {settings} {set_aside}")


def _uploader(state: PaperState) -> None:
    label = "Solomon files, or lists that name their depot and capacity"
    files = st.file_uploader(label, accept_multiple_files=True, key=f"paper-upload-{state.edition}")
    if not files:
        return
    state.uploads = {name: problem for name, problem in state.uploads.items() if name in state.chosen}
    state.chosen = [name for name in state.chosen if name not in PAPER_EXAMPLES]
    state.refusals = []
    for file in files:
        try:
            _add(state, PurePath(file.name).stem, read(file.getvalue(), name=file.name))
        except InputError as error:
            state.refusals.append(f"{file.name}: {without_flags(str(error))}")
    state.chosen = state.chosen or list(PAPER_EXAMPLES)
    state.edition += 1
    st.rerun()


def _add(state: PaperState, name: str, problem: Problem) -> None:
    if problem.missing:
        raise InputError(" ".join(problem.missing.values()) + " Complete it on the Data page, then choose it here.")
    if name in state.uploads:
        raise InputError("An instance of that name is already chosen. Remove it, or rename the file.")
    uploads = {**state.uploads, name: problem}
    if len(uploads) > MOST_UPLOADS or sum(len(each.customers) for each in uploads.values()) > MOST_UPLOADED_STOPS:
        raise InputError(f"The experiment takes {MOST_UPLOADS} files, with {MOST_UPLOADED_STOPS:,} stops in all.")
    state.uploads, state.chosen = uploads, [*state.chosen, name]
