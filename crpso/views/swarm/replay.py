"""A recorded run, packed small enough to be sent whole and played in the browser."""

import base64
import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from crpso.model import Problem, Route, YardRule, check
from crpso.model.units import format_distance
from crpso.solvers import Frame
from crpso.solvers.particle_space import ParticleSpace
from crpso.views.palette import ACCENT, GOOD, MUTED, SECOND
from crpso.views.route_map import Scene
from crpso.views.swarm.plan import plan_scene

MOST_VISITS = 30_000  # frames times customers: every frame's plan is checked before it is shown
FEWEST_FRAMES = 8
STEPS = 2**16 - 1  # a coordinate travels as two bytes: its share of the range


def replay_scene(problem: Problem, history: Sequence[Frame], yard_rule: YardRule) -> Scene:
    frames = _spread(history, max(FEWEST_FRAMES, MOST_VISITS // len(problem.customers)))
    numbers: dict[tuple[Route, ...], int] = {}
    plan_of = [numbers.setdefault(frame.routes, len(numbers)) for frame in frames]
    plans = [check(problem, routes, yard_rule) for routes in numbers]
    costs = [plans[number].cost for number in plan_of]
    priced = any(not math.isclose(plan.cost, plan.distance) for plan in plans)
    best, label = (
        "Best cost" if priced else "Best distance",
        partial(format_distance, geographic=problem.geographic and not priced),
    )
    return {
        "iterations": [frame.iteration for frame in frames],
        "particles": len(frames[0].reference_points),
        "points": _packed_points(ParticleSpace(problem), frames),
        "plans": [plan_scene(plan, plans[0]) for plan in plans],
        "planOf": plan_of,
        "trends": [
            _trend(best, "It can rise when more stops are served", ACCENT, costs, label)
            | {"stepped": True, **_axis(min(costs), max(costs), "{:,.0f}".format)},
            _trend("Spread", "Distance from the swarm's centre", GOOD, [f.diversity for f in frames], _share),
            _trend("Velocity", "How far a particle moves in one go", SECOND, [f.velocity for f in frames], _share),
            _trend("Inertia", "Share of velocity that is kept", MUTED, [f.inertia for f in frames], "{:.2f}".format),
        ],
    }


def _spread(history: Sequence[Frame], most: int) -> list[Frame]:
    """Evenly spaced frames, the first and the last among them."""
    return [history[at] for at in np.linspace(0, len(history) - 1, min(most, len(history))).round().astype(int)]


def _packed_points(space: ParticleSpace, frames: Sequence[Frame]) -> str:
    """For each frame, the best particle's points and then the swarm's. Plain PSO has none."""
    low, high = space.points(space.lowest)[0], space.points(space.highest)[0]
    points = np.array([np.concatenate([frame.best_points[None], frame.reference_points]) for frame in frames])
    shares = np.clip((points - low) / np.where(high > low, high - low, 1.0), 0, 1)
    return base64.b64encode((shares * STEPS).round().astype("<u2").tobytes()).decode()


def _share(value: float) -> str:
    return f"{value:.1%}"


def _trend(name: str, meaning: str, colour: str, values: list[float], label: Callable[[float], str]) -> Scene:
    trend = {"name": name, "help": meaning, "colour": colour, "values": values, "labels": list(map(label, values))}
    return trend | _axis(0, max(values), label)


def _axis(least: float, most: float, label: Callable[[float], str]) -> Scene:
    return {"range": [least, most], "ticks": [label(least), label(most)]}
