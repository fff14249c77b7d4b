"""A run's recorded swarm as deflated JSON, so that a reopened run can be replayed."""

import base64
import json
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crpso.exports.saved_plan import fits, to_json
from crpso.model import Route
from crpso.solvers import Frame, Result

FORMAT = 1
MOST_POINTS = 100_000  # in all frames together, at 8 bytes each; beyond that, a sample of the particles is kept


def pack(result: Result) -> bytes | None:
    """None if no swarm was recorded, or if stops or vehicles have come or gone since."""
    frames = result.history
    if not frames or (result.particle and not fits(result.particle, result.plan.problem)):
        return None
    particles = max(2, MOST_POINTS // (len(frames) * max(1, len(frames[0].best_points))))
    numbers: dict[tuple[Route, ...], int] = {}
    rows = [
        {
            "iteration": int(frame.iteration),
            "evaluations": int(frame.evaluations),
            "diversity": frame.diversity,
            "velocity": frame.velocity,
            "inertia": frame.inertia,
            "plan": numbers.setdefault(frame.routes, len(numbers)),
            "reference_points": _packed(frame.reference_points[:particles]),
            "best_points": _packed(frame.best_points),
        }
        for frame in frames
    ]
    plans = [[[int(route.vehicle), route.stops, route.yard, route.reloads] for route in plan] for plan in numbers]
    return zlib.compress(to_json({"format": FORMAT, "plans": plans, "frames": rows}), 1)


def unpack(packed: bytes | None) -> tuple[Frame, ...]:
    """No frames where the replay is damaged or of a later format: the run itself still opens."""
    if packed is None:
        return ()
    try:
        document = json.loads(zlib.decompress(packed))
        if document["format"] != FORMAT:
            return ()
        plans = [tuple(Route(*route) for route in plan) for plan in document["plans"]]
        return tuple(
            Frame(
                row["iteration"],
                _unpacked(row["reference_points"]),
                _unpacked(row["best_points"]),
                plans[row["plan"]],
                row["diversity"],
                row["velocity"],
                row["inertia"],
                row["evaluations"],
            )
            for row in document["frames"]
        )
    except (zlib.error, LookupError, TypeError, ValueError):
        return ()


def _packed(points: NDArray[np.float32]) -> dict[str, Any]:
    return {"shape": points.shape, "float32": base64.b64encode(points.astype("<f4").tobytes()).decode()}


def _unpacked(saved: dict[str, Any]) -> NDArray[np.float32]:
    return np.frombuffer(base64.b64decode(saved["float32"]), "<f4").reshape(saved["shape"])
