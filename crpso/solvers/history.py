"""Records a run for replay, in bounded memory."""

from dataclasses import replace

import numpy as np

from crpso.model import Route
from crpso.solvers.kernels.flight import Swarm
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.result import CurvePoint, Frame

MOST_FRAMES = 200
MOST_OPENING_FRAMES = 40
MOST_POINTS = 2_500  # in a frame: all of the paper's 100 particles with 25 vehicles


def frame_of(point: CurvePoint, space: ParticleSpace, swarm: Swarm, inertia: float, routes: tuple[Route, ...]) -> Frame:
    position, span = swarm.position, np.maximum(space.highest - space.lowest, 1e-12)
    return Frame(
        point.iteration,
        space.points(position).astype(np.float32),
        space.points(swarm.leader).astype(np.float32),
        routes,
        diversity=float((np.abs(position - position.mean(axis=0)).mean(axis=0) / span).mean()),
        velocity=float((np.abs(swarm.velocity).mean(axis=0) / span).mean()),
        inertia=inertia,
        evaluations=point.evaluations,
    )


class History:
    """Keeps the opening fall, the latest frame, and evenly spaced ones between, whose spacing doubles when full."""

    def __init__(self) -> None:
        self._opening: list[Frame] = []
        self._later: list[tuple[int, Frame]] = []  # each with its number after the opening, from 1
        self._spacing = 1

    def note(self, frame: Frame) -> None:
        particles = max(2, MOST_POINTS // max(1, len(frame.best_points)))
        if particles < len(frame.reference_points):
            frame = replace(frame, reference_points=frame.reference_points[:particles].copy())
        if frame.iteration <= 1 and len(self._opening) < MOST_OPENING_FRAMES:
            self._opening.append(frame)
            return
        latest = self._later[-1][0] if self._later else 0
        if latest % self._spacing:
            self._later.pop()
        if len(self._opening) + len(self._later) == MOST_FRAMES:
            self._spacing *= 2
            self._later = [(number, kept) for number, kept in self._later if number % self._spacing == 0]
        self._later.append((latest + 1, frame))

    def frames(self) -> tuple[Frame, ...]:
        return (*self._opening, *(frame for _, frame in self._later))
