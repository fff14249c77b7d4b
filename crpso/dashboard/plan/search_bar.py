"""The method, the swarm's settings, the aim, and Solve or Stop."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from crpso.dashboard import jobs, plan_changes
from crpso.dashboard.binding import bound, show_refusal
from crpso.dashboard.operator import operator
from crpso.dashboard.plan import fleet_sizes
from crpso.dashboard.plan.follow_ups import end_follow_ups, start_or_say_why_not
from crpso.dashboard.solving import start_solve
from crpso.dashboard.state import SOLVE, Workspace
from crpso.model.problem import Aim
from crpso.solvers import Method
from crpso.solvers.settings import MOST_ITERATIONS, MOST_PARTICLES
from crpso.views.run_labels import SHORT_NAMES

AIMS: dict[Aim, str] = {"cost": "Lowest cost", "vehicles": "Fewest vehicles"}
AIM_HELP = """Serving every stop always comes first.

**Lowest cost** gives the shortest routes, unless the fleet has costs.

**Fewest vehicles** saves each vehicle that it can, and then seeks the lowest cost."""
YARD_RULES = {"nearest": "The last stop", "reference": "The reference point"}
METHOD_HELP = """**CRPSO + local search** gives the best plans and keeps every rule. Use it for real plans.

**CRPSO (the paper's)** is the published swarm and nothing more, and **Plain PSO** is its baseline.

**Exact** (MILP) proves a small plan optimal, or says how far off it can be."""


def search_bar(space: Workspace) -> None:
    with st.container(key="plan-search", horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _method(space)
        _swarm(space)
        with st.popover("More", icon=":material/tune:"), st.container(width=340):
            _margin(space)
            _more(space)
        _aim(space)
        _solve_or_stop(space, refused=show_refusal())


def _setting(space: Workspace, name: str, value: object, parameter: str = "value") -> dict[str, Any]:
    def change(new: Any) -> None:
        space.settings = replace(space.settings, **{name: new})

    return bound(name, value, change, parameter)


def choose_method(space: Workspace, method: Method) -> None:
    """A good swarm size for one method is a poor one for another."""
    space.settings = replace(space.settings, method=method, particles=None, iterations=None, yard_rule="nearest")


def _method(space: Workspace) -> None:
    chosen = bound("method", space.settings.method, partial(choose_method, space), "default")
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


def _aim(space: Workspace) -> None:
    def change(aim: Aim) -> None:
        plan_changes.edit_problem(space, replace(space.problem, aim=aim))

    chosen = bound("aim", space.problem.aim, change)
    first = list(AIMS).index(chosen.pop("value"))
    st.selectbox("Aim", list(AIMS), first, format_func=AIMS.__getitem__, help=AIM_HELP, width=152, **chosen)


def _margin(space: Workspace) -> None:
    def change(margin: float) -> None:
        plan_changes.edit_problem(space, replace(space.problem, margin=margin))

    label = "Margin (min)" if space.problem.geographic else "Margin"
    explanation = "Time to spare: service starts this long before a window closes, wherever that costs no served stop."
    st.number_input(
        label, step=5.0, format="%g", help=explanation, **bound("margin", float(space.problem.margin), change)
    )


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
    start_or_say_why_not(partial(_solve, space))


def _solve(space: Workspace) -> None:
    end_follow_ups(space)
    start_solve()
    fleet_sizes.close(space)
