"""The controls that describe a sweep."""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from crpso.dashboard.aims import as_solved_by
from crpso.dashboard.solving import require_allowed
from crpso.dashboard.state import Workspace
from crpso.experiments.sweep import PARAMETERS, Axis, Sweep, parse_axis, suggested_axis
from crpso.experiments.trial import MOST_SEEDS
from crpso.model import Problem
from crpso.solvers import METHOD_NAMES, Method, Settings

SWARM_METHODS: list[Method] = ["hybrid", "crpso", "pso"]
EFFORT = ("particles", "iterations")
HELP = {
    "cp": "The pull towards a particle's own best position.",
    "cg": "The pull towards the swarm's best position.",
    "particles": "How many plans are searched side by side.",
    "iterations": "How often the swarm moves.",
    "inertia_start": "How much of its speed a particle keeps in the first iteration.",
    "inertia_end": "How much of its speed a particle keeps in the last iteration.",
}


@dataclass
class SweepForm:
    """`fixed` starts from the Plan page's settings, and again whenever those change; `edition` then renews widgets."""

    axes: list[str] = field(default_factory=lambda: ["cp", "cg"])
    typed: dict[str, str] = field(default_factory=dict)
    seeds: int = 3
    method: Method = "hybrid"
    fixed: dict[str, Any] = field(default_factory=dict)
    followed: Settings | None = None
    edition: int = 0

    def follow(self, settings: Settings) -> None:
        if settings != self.followed:
            self.followed, self.edition = settings, self.edition + 1
            self.method = settings.method if settings.method in SWARM_METHODS else "hybrid"
            self.fixed = {name: getattr(settings, name) for name in PARAMETERS}

    def sweep(self, space: Workspace) -> Sweep:
        """Raises InputError if the controls do not describe one."""
        base = space.settings if space.settings.method == self.method else Settings(seed=space.settings.seed)
        held = {name: value for name, value in self.fixed.items() if name not in self.axes}
        settings = replace(base, method=self.method, threads=None, **held)
        problem = as_solved_by(self.method, space.problem)
        require_allowed(problem, settings)
        across, down = (self.axis(name, space.problem) for name in self.axes)
        return Sweep(problem, settings, across, down, self.seeds)

    def axis(self, name: str, problem: Problem) -> Axis:
        typed = self.typed.get(self.slot(name))
        return suggested_axis(name, problem, self.method) if typed is None else parse_axis(name, typed)

    def slot(self, name: str) -> str:
        """A swarm size that suits one method is far off for another, so each keeps its own."""
        return f"{name}-{self.method}" if name in EFFORT else name


def draw_controls(form: SweepForm, space: Workspace) -> None:
    """Into the current horizontal container."""
    form.follow(space.settings)
    method = st.selectbox(
        "Method",
        SWARM_METHODS,
        SWARM_METHODS.index(form.method),
        format_func=METHOD_NAMES.__getitem__,
        key=f"sweep-method-{form.edition}",
        width=235,
    )
    if method != form.method:
        form.method = method
        form.fixed |= dict.fromkeys(EFFORT)
    for place, title in enumerate(("Across", "Up")):
        with st.container(horizontal=True, width="content", gap="xsmall"):
            _axis_controls(form, space.problem, place, title)
    repeats = "Each setting runs this many times, which shows how much of a difference is luck."
    form.seeds = st.number_input("Seeds", 1, MOST_SEEDS, form.seeds, key="sweep-seeds", help=repeats, width=75)
    with st.popover("Held fixed"):
        _fixed_controls(form, space.problem)


def held_fixed(sweep: Sweep) -> str:
    settings = sweep.trials[0].settings
    held = [name for name in PARAMETERS if name not in (sweep.across.parameter, sweep.down.parameter)]
    labels = {name: label if name in ("cp", "cg") else label.lower() for name, label in PARAMETERS.items()}
    words = [f"{labels[name]} {value:g}" for name in held if (value := getattr(settings, name)) is not None]
    return ", ".join([*words, *([f"time limit {settings.time_limit:g} s"] if settings.time_limit else [])])


def _axis_controls(form: SweepForm, problem: Problem, place: int, title: str) -> None:
    names = list(PARAMETERS)
    name = form.axes[place] = st.selectbox(
        title,
        names,
        names.index(form.axes[place]),
        format_func=PARAMETERS.__getitem__,
        key=f"sweep-axis-{place}",
        width=135,
    )
    slot = form.slot(name)
    shown = form.typed.get(slot, ", ".join(f"{v:g}" for v in suggested_axis(name, problem, form.method).values))
    text = st.text_input(f"{PARAMETERS[name]} values", shown, key=f"sweep-{place}-{slot}", help=HELP[name], width=160)
    if text is not None:
        form.typed[slot] = text


def _fixed_controls(form: SweepForm, problem: Problem) -> None:
    usual = Settings(method=form.method).for_problem(problem)
    for name, label in PARAMETERS.items():
        if name in form.axes:
            continue
        options: dict[str, Any] = {"key": f"sweep-fixed-{form.slot(name)}-{form.edition}", "help": HELP[name]}
        if name in EFFORT:
            options |= {"value": form.fixed[name], "step": 1, "placeholder": f"{getattr(usual, name)} (the default)"}
        else:
            options |= {"value": float(form.fixed[name]), "step": 0.1}
        form.fixed[name] = st.number_input(label, **options)
