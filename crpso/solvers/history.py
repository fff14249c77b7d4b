"""Records a run for replay, in bounded memory."""

import numpy as np

from crpso.model import Route
from crpso.solvers.kernels.flight import Swarm
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.result import Frame

MOST_FRAMES = 200
MOST_POINTS = 2_500  # in a frame: all of the paper's 100 particles with 25 vehicles


class History:
    """Keeps the latest iteration and evenly spaced earlier ones, whose spacing doubles whenever it is full."""

    def __init__(self) -> None:
        self._frames: list[Frame] = []
        self._spacing = 1

    def note(
        self, iteration: int, space: ParticleSpace, swarm: Swarm, inertia: float, routes: tuple[Route, ...]
    ) -> None:
        if self._frames and not self._on_beat(self._frames[-1]):
            self._frames.pop()
        if len(self._frames) == MOST_FRAMES:
            self._spacing *= 2
            self._frames = [frame for frame in self._frames if self._on_beat(frame)]
        sample = slice(max(2, MOST_POINTS // space.vehicles))
        position, span = swarm.position[sample], np.maximum(space.highest - space.lowest, 1e-12)
        self._frames.append(
            Frame(
                iteration,
                space.points(position).astype(np.float32),
                space.points(swarm.leader).astype(np.float32),
                routes,
                diversity=float((np.abs(position - position.mean(axis=0)).mean(axis=0) / span).mean()),
                velocity=float((np.abs(swarm.velocity[sample]).mean(axis=0) / span).mean()),
                inertia=inertia,
            )
        )

    def frames(self) -> tuple[Frame, ...]:
        return tuple(self._frames)

    def _on_beat(self, frame: Frame) -> bool:
        return (frame.iteration - self._frames[0].iteration) % self._spacing == 0
