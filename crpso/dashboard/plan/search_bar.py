"""The method, the swarm's settings, and Solve or Stop."""

from dataclasses import replace
from typing import Any

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.operator import operator
from crpso.dashboard.plan.bound import bound, show_refusal
from crpso.dashboard.plan.earlier import EarlierRuns
from crpso.dashboard.solving import start_solve
from crpso.dashboard.state import SOLVE, Workspace
from crpso.errors import InputError
from crpso.solvers import METHOD_NAMES, Method
from crpso.solvers.settings import MOST_ITERATIONS, MOST_PARTICLES
from crpso.views.text import markdown_text

SHORT_NAMES: dict[Method, str] = {**METHOD_NAMES, "pso": "Plain PSO", "milp": "Exact"}
YARD_RULES = {"nearest": "The last stop", "reference": "The reference point"}
METHOD_HELP = """**CRPSO + local search** gives the shortest routes. Use it for real plans.

**CRPSO (the paper's)** is the published swarm and nothing more, and **Plain PSO** is its baseline.

**Exact** (MILP) proves a small plan optimal, or says how far off it can be."""


def search_bar(space: Workspace) -> None:
    with st.container(key="plan-search", horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _method(space)
        _swarm(space)
        with st.popover("More", icon=":material/tune:"), st.container(width=340):
            _more(space)
        _solve_or_stop(space, refused=show_refusal())


def _setting(space: Workspace, name: str, value: object, parameter: str = "value") -> dict[str, Any]:
    def change(new: Any) -> None:
        space.settings = replace(space.settings, **{name: new})

    return bound(name, value, change, parameter)


def _method(space: Workspace) -> None:
    def change(method: Method) -> None:
        # A good swarm size for one method is a poor one for another.
        space.settings = replace(space.settings, method=method, particles=None, iterations=None, yard_rule="nearest")

    chosen = bound("method", space.settings.method, change, "default")
    names = SHORT_NAMES.__getitem__
    st.segmented_control("Method", list(SHORT_NAMES), format_func=names, required=True, help=METHOD_HELP, **chosen)


def _swarm(space: Workspace) -> None:
    settings = space.settings.for_problem(space.problem)
    unused = settings.method == "milp"
    for name, label, explanation in (
        ("particles", "Swarm size", f"How many plans search side by side, up to {MOST_PARTICLES:,}."),
        ("iterations", "Iterations", f"How often the swarm moves, up to {MOST_ITERATIONS:,}."),
    ):
        binding, blank = _setting(space, name, getattr(settings, name)), "" if unused else "By time"
        st.number_input(label, step=1, placeholder=blank, help=explanation, disabled=unused, **binding)
    for name, explanation in (
        ("cp", "How strongly each particle is pulled towards the best plan that it has found itself."),
        ("cg", "How strongly each particle is pulled towards the best plan of the whole swarm."),
    ):
        binding = _setting(space, name, float(getattr(settings, name)))
        st.number_input(name.capitalize(), step=0.25, format="%g", help=explanation, disabled=unused, **binding)


def _more(space: Workspace) -> None:
    def change_time_limit(seconds: float | None) -> None:
        space.settings = replace(space.settings, time_limit=seconds or None, iterations=None)

    settings = space.settings
    left, right = st.columns(2)
    left.number_input(
        "Time limit (s)",
        step=5.0,
        format="%g",
        placeholder="None",
        help=f"Search this long, up to {operator().most_seconds:,g} s (0 for none). Iterations set later cap it.",
        **bound("time_limit", settings.time_limit and float(settings.time_limit), change_time_limit),
    )
    seed_help = "The same seed and iterations give the same plan."
    right.number_input("Seed", step=1, help=seed_help, **_setting(space, "seed", settings.seed))
    if settings.method == "milp":
        return
    for column, name, label in ((left, "inertia_start", "First inertia"), (right, "inertia_end", "Last inertia")):
        binding = _setting(space, name, float(getattr(settings, name)))
        explanation = "The share of its speed that a particle keeps. It moves evenly from first to last."
        column.number_input(label, step=0.05, format="%g", help=explanation, **binding)
    if settings.method == "crpso":
        rule = _setting(space, "yard_rule", settings.yard_rule, "default")
        label = "Park at the free yard nearest to"
        st.segmented_control(label, list(YARD_RULES), format_func=YARD_RULES.__getitem__, required=True, **rule)


def _solve_or_stop(space: Workspace, refused: bool) -> None:
    if job := jobs.running(SOLVE):
        st.button("Stop", key="plan-stop", icon=":material/stop:", on_click=jobs.queue().stop, args=(job,))
        return
    incomplete = bool(space.problem.missing)
    pressed = st.button("Solve", key="plan-solve", type="primary", icon=":material/play_arrow:", disabled=incomplete)
    if not pressed or refused:
        return
    space.page_state(EarlierRuns).remember(space.result)
    try:
        start_solve()
    except InputError as error:
        st.toast(markdown_text(str(error)), icon=":material/error:", duration="long")
    else:
        st.rerun()
