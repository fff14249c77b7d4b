"""The Data page's choice of distances: the estimate, an OSRM server, or the planner's own matrices."""

from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.data.road_choices import FETCH, road_choices
from crpso.dashboard.downloads import WORKBOOK, download_button
from crpso.dashboard.notices import caption, notice, showing_errors
from crpso.dashboard.plan_changes import edit_problem
from crpso.dashboard.state import Workspace
from crpso.model import Problem, Travel
from crpso.readers.matrices.matrix_files import DISTANCE_UNITS, DURATION_UNITS, with_matrices
from crpso.readers.matrices.matrix_template import matrix_template
from crpso.readers.report import without_flags
from crpso.travel import GreatCircles, Matrices, Roads, StraightLines, with_travel
from crpso.travel.estimates import ProjectedLines
from crpso.travel.fetching import NOTE_START

ESTIMATE, ROADS, OWN = "Estimate", "Roads (OSRM)", "Own matrices"
MATRIX_TYPES = ["csv", "tsv", "txt", "xlsx", "xls", "ods"]


@dataclass
class _Choices:
    """What was last entered, to come back to."""

    estimate: GreatCircles = field(default_factory=GreatCircles)
    lines: StraightLines | ProjectedLines = field(default_factory=StraightLines)


def distances_section(space: Workspace) -> None:
    """Looking at a source changes nothing: each has a button that puts it to use."""
    problem, choices = space.problem, space.page_state(_Choices)
    _remember(problem.travel, choices)
    sources = [ESTIMATE, ROADS, OWN] if problem.geographic else [ESTIMATE, OWN]
    in_use = _source_of(problem.travel)
    chosen = st.segmented_control(
        "Distances and driving times",
        sources,
        default=ROADS if jobs.running(FETCH) and problem.geographic else in_use,
        required=True,
        format_func=lambda source: f":material/check: {source}" if source == in_use else source,
        label_visibility="collapsed",
        key=f"travel-source-{problem.coordinates}-{in_use}",
    )
    with showing_errors():
        if chosen == ESTIMATE:
            _estimate(space, choices)
        elif chosen == ROADS:
            _roads(space, choices)
        else:
            _own_matrices(space, choices)


def last_estimate(space: Workspace) -> Travel:
    travel = space.problem.travel
    return _last_estimate(space.problem, space.page_state(_Choices)) if isinstance(travel, Matrices) else travel


def _source_of(travel: Travel) -> str:
    return ROADS if isinstance(travel, Roads) else OWN if isinstance(travel, Matrices) else ESTIMATE


def _remember(travel: Travel, choices: _Choices) -> None:
    if isinstance(travel, GreatCircles):
        choices.estimate = travel
    elif isinstance(travel, StraightLines | ProjectedLines):
        choices.lines = travel


def _use(space: Workspace, problem: Problem) -> None:
    edit_problem(space, problem)
    st.rerun()


def _last_estimate(problem: Problem, choices: _Choices) -> Travel:
    return choices.estimate if problem.geographic else choices.lines


def _estimate(space: Workspace, choices: _Choices) -> None:
    problem = space.problem
    estimate = last = _last_estimate(problem, choices)
    if isinstance(last, GreatCircles | ProjectedLines):
        with st.container(horizontal=True):
            speed = st.number_input(
                "Average speed (km/h)", min(1.0, last.speed), None, float(last.speed), 5.0, "%g", f"speed-{last}"
            )
            detour = st.number_input(
                "Detour factor", 1.0, None, float(last.detour), 0.05, "%g", f"detour-{last}",
                help="How much longer the road is than the straight line. About 1.3 in most towns.",
            )  # fmt: skip
        estimate = replace(last, speed=speed, detour=detour)
        _remember(estimate, choices)
    caption("Worked out from the straight line between two places.")
    in_use = not isinstance(problem.travel, Matrices)
    if estimate != problem.travel and (in_use or st.button("Use the estimate", type="primary")):
        _use(space, with_travel(problem, estimate))


def _roads(space: Workspace, choices: _Choices) -> None:
    road_choices(space)
    problem, job = space.problem, jobs.current(FETCH)
    stuck = "travel" in problem.missing or bool(job and job.error)
    if stuck and isinstance(problem.travel, Matrices) and st.button("Use the estimate"):
        space.jobs.pop(FETCH, None)
        _use(space, with_travel(problem, choices.estimate))


def _own_matrices(space: Workspace, choices: _Choices) -> None:
    problem = space.problem
    caption("Put the places' ids along the top and down the side. A leg runs from its row to its column.")
    with st.form("travel-matrices", border=False):
        left, right = st.columns(2)
        distances = left.file_uploader("Distances, or a workbook with both", MATRIX_TYPES)
        durations = right.file_uploader("Durations (optional)", MATRIX_TYPES)
        units = {
            f"{what}_unit": side.selectbox(f"{what.capitalize()} unit", [None, *known], format_func=_unit_label)
            for what, side, known in (("distance", left, DISTANCE_UNITS), ("duration", right, DURATION_UNITS))
            if problem.geographic
        }
        pressed = st.form_submit_button("Use these matrices", type="primary")
    template = partial(matrix_template, problem.places)
    download_button("Empty workbook with these ids", template, "matrices.xlsx", WORKBOOK, kind="tertiary")
    if pressed and distances is None:
        st.error("Choose the file of distances first.")
    elif pressed and distances:
        plain = replace(problem, travel=_last_estimate(problem, choices))
        problem = with_matrices(plain, distances.getvalue(), durations.getvalue() if durations else None, **units)
        _use(space, replace(problem, notes=tuple(map(without_flags, problem.notes))))
    notes = [note.removeprefix(NOTE_START) for note in problem.notes if note.startswith(NOTE_START)]
    if notes and _source_of(problem.travel) == OWN:
        notice("info", "How the matrices were read:", notes)


def _unit_label(unit: str | None) -> str:
    return unit or "Work it out"
