"""Best known distances of the benchmark instances, found by their data and never by their name."""

import csv
import hashlib
from functools import cache
from importlib.resources import files

from crpso.model import Problem
from crpso.model.rules import unsupported
from crpso.travel import StraightLines

# No benchmark has any other rule, so a problem that uses one has no best known distance.
_FINGERPRINTED = ("windows", "end_hours")


def best_known(problem: Problem) -> float | None:
    """The shortest known distance, if the places, the fleet and the end rule are exactly a benchmark's."""
    if problem.missing or problem.travel != StraightLines() or unsupported(problem, _FINGERPRINTED):
        return None
    return _distances().get(fingerprint(problem))


def fingerprint(problem: Problem) -> str:
    """A digest of all that decides the best distance. Ids, names and the order of rows do not."""
    depot, parks = problem.origin, problem.end == "yard"
    groups = (
        [(depot.x, depot.y, depot.open, depot.close if problem.end == "depot" else 0)],
        [(c.x, c.y, c.demand, c.volume, c.service, *sum(c.windows, ())) for c in problem.customers],
        [(yard.x, yard.y, yard.slots, yard.open, yard.close) for yard in problem.yards if parks],
        [(v.capacity, v.volume, v.fixed_cost, v.max_shift, v.max_stops or 0) for v in problem.vehicles],
    )
    data = [sorted([float(number) for number in row] for row in group) for group in groups]
    return hashlib.sha256(repr((problem.end, data)).encode()).hexdigest()[:16]


@cache
def _distances() -> dict[str, float]:
    lines = files("crpso.readers").joinpath("best_known.csv").read_text(encoding="utf-8").splitlines()
    return {row["fingerprint"]: float(row["distance"]) for row in csv.DictReader(lines)}
