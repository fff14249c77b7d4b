"""What a solver's own file states beyond a table of stops: its vehicles, further depots, and rules for each stop."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from crpso.model import Depot, End, VehicleType
from crpso.model.travel import Floats

MOST_MATRIX_PLACES = 5_000


class StatedMatrices(NamedTuple):
    """`rows` gives each place's row, by its id."""

    rows: Mapping[str, int]
    distance: Floats
    duration: Floats
    source: str


@dataclass(frozen=True, kw_only=True)
class StatedRules:
    """These formats define what each value means, so nothing here is guessed from a header.

    `stops` holds fields of `Customer`, by id. With `any_number`, the counts in `fleet` mean nothing.
    """

    fleet: tuple[VehicleType, ...] = ()
    any_number: bool = False
    other_depots: tuple[Depot, ...] = ()
    stops: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    matrices: StatedMatrices | None = None
    deliveries_first: bool = False
    end: End | None = None
    aim_is_vehicles: bool = False


def further_loads(amounts: Sequence[float]) -> dict[str, float]:
    """Amounts after the first, which these formats leave unnamed."""
    return {f"load {place}": amount for place, amount in enumerate(amounts[1:], 2)}


def site_skills(servers: Mapping[str, Sequence[int]], vehicles: int) -> tuple[dict[str, str], list[set[str]]]:
    """The skill that each stop needs, and each vehicle's, so that a stop is open to just the vehicles listed for it."""
    restricted = {stop: tuple(who) for stop, who in servers.items() if len(who) < vehicles}
    names = {who: f"site type {number}" for number, who in enumerate(dict.fromkeys(restricted.values()), 1)}
    held: list[set[str]] = [set() for _ in range(vehicles)]
    for who, name in names.items():
        for index in who:
            held[index].add(name)
    return {stop: names[who] for stop, who in restricted.items()}, held


def sketch_positions(distance: Floats) -> Floats:
    """Points to draw, for places known only by their distances (classical multidimensional scaling)."""
    drivable = np.isfinite(distance)
    lengths = np.where(drivable, distance, distance[drivable].max(initial=0))
    squares = ((lengths + lengths.T) / 2) ** 2
    products = (squares.mean(0) + squares.mean(1)[:, None] - squares.mean() - squares) / 2
    # Subspace iteration from a fixed start: a full decomposition would take cubic time.
    basis = np.random.default_rng(0).normal(size=(len(distance), 6))
    for _ in range(20):
        basis = np.linalg.qr(products @ basis)[0]
    values, vectors = np.linalg.eigh(basis.T @ products @ basis)
    points = (basis @ vectors * np.sqrt(np.maximum(values, 0)))[:, ::-1]
    return np.pad(points, ((0, 0), (0, 1)))[:, :2].round(3) + 0.0
