"""Makes the kernels' instance of a problem, or of some of its customers and vehicles."""

import math
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from crpso.model import Place, Problem
from crpso.model.ranking import reachable_margins
from crpso.model.rules import rules_used
from crpso.model.travel import Floats
from crpso.solvers.kernels.instance import HORIZON, NO_ROAD, NOBODY, Instance, Rules
from crpso.solvers.prices import Prices, prices_of
from crpso.solvers.records import allowed_kinds, ends_of, further_loads, place_records, vehicle_records
from crpso.solvers.variants import is_plain, needs_chains

TINY = 12  # customers; among so few, random chains of stops are a cheap way to try nearly everything

Integers = NDArray[np.int64]
# `paper` has the paper's costs. The others put the aim and the ties into the costs, and keep the margin or price it.
Purpose = Literal["paper", "kept margin", "priced margin"]


class Arrays:
    """All of an instance but its matrices, which are made only for the part that is asked for."""

    def __init__(self, problem: Problem, purpose: Purpose = "paper") -> None:
        self.problem, self.customers = problem, len(problem.customers)
        margins = reachable_margins(problem) if "margin" in rules_used(problem) else None
        priced = margins is not None and purpose == "priced margin"
        self.places = place_records(problem, None if priced else margins)
        self.vehicles, examples = vehicle_records(problem)
        self.prices = Prices() if purpose == "paper" else prices_of(problem, self.vehicles, priced)
        self.vehicles["fixed_cost"] += self.prices.vehicle
        self.vehicles["distance_rate"] = np.maximum(self.vehicles["distance_rate"], self.prices.least_rate)
        if priced:
            # What no plan can have of the margin must not count against serving a stop with a penalty.
            stops = self.places[: self.customers]
            stops["margin"] = np.where(stops["penalty"] < math.inf, margins or 0, problem.margin)
        self._others: list[Place] = [*ends_of(problem), *problem.depots, problem.origin]
        plain = is_plain(problem) and not priced
        self._timed_yards = not plain and problem.end == "yard" and self._may_miss_a_yard()
        self.rules = None
        if not plain:
            stops, vehicles = self.places[: self.customers], self.vehicles
            reloads = bool((vehicles["max_trips"] > 1).any())
            timed = (vehicles["max_shift"] < HORIZON) | (vehicles["time_rate"] > 0) | (vehicles["break_length"] > 0)
            staged = stops["pickup"].any() or (stops["ready"] > -HORIZON).any()
            self.rules = Rules(
                allowed_kinds(problem, self.places, vehicles, examples),
                *further_loads(problem),
                segments=bool(timed.any() or staged or reloads or priced or (purpose == "paper" and self._timed_yards)),
                second_windows=bool((stops["first_close"] < stops["close"]).any()),
                reloads=reloads,
                optional=bool((stops["penalty"] < math.inf).any()),
                chains=needs_chains(problem) or self.customers <= TINY,
                shortfall_price=self.prices.shortfall,
            )

    def instance(self, customers: Integers | None = None, vehicles: Integers | None = None) -> Instance:
        """`vehicles` must be sorted, and include those that any of the customers are pinned to."""
        problem, rules = self.problem, self.rules
        customers = np.arange(self.customers) if customers is None else customers
        vehicles = np.arange(len(self.vehicles)) if vehicles is None else vehicles
        n, ends = len(customers), len(self._others) - len(problem.depots) - 1
        places = self.places[np.concatenate([customers, np.arange(self.customers, len(self.places))])]
        pinned = places["pinned_to"] != NOBODY
        places["pinned_to"][pinned] = np.searchsorted(vehicles, places["pinned_to"][pinned])
        distance, duration = self._matrices([problem.customers[index] for index in customers.tolist()], ends)
        if backhauls := "deliveries_first" in rules_used(problem):
            collects = np.flatnonzero(places["pickup"])
            for table in (distance, duration):
                table[n:, collects] = table[np.ix_(collects, np.flatnonzero(places["pickup"][:n] == 0))] = NO_ROAD
        if rules is not None:
            rules = rules._replace(
                allowed=rules.allowed[customers], loads=rules.loads[customers], limits=rules.limits[vehicles]
            )
        return Instance(
            customers=n,
            depot=n + ends,
            nowhere=len(places) - 1,
            real_yards=problem.end == "yard",
            timed_yards=self._timed_yards,
            symmetric=not backhauls
            and (problem.travel.metric or np.array_equal(distance[:-1, :n], distance[:n, :-1].T)),
            places=places,
            vehicles=self.vehicles[vehicles],
            distance=distance,
            duration=duration,
            nearest_yards=(np.argsort(distance[:n, n : n + ends], axis=1, kind="stable") + n).astype(np.uint32),
            rules=rules,
        )

    def _matrices(self, customers: list[Place], ends: int) -> tuple[Floats, Floats]:
        everywhere, n = [*customers, *self._others], len(customers)
        tables = self.problem.travel.table(everywhere, everywhere)
        distance, duration = (np.require(table, np.float64, ["C", "W"]) for table in tables)
        if not math.isfinite(distance.max() + duration.max()):
            missing = ~(np.isfinite(distance) & np.isfinite(duration))
            distance[missing] = duration[missing] = NO_ROAD
        for table in (distance, duration):
            table[:, -1] = 0.0
            if self.problem.end == "open":
                table[:, n : n + ends] = 0.0
        spots: dict[tuple[float, float], list[int]] = {}
        for index, place in enumerate(customers if self.prices.call else ()):
            spots.setdefault((place.x, place.y), []).append(index)
        if len(spots) < n and self.prices.call:
            distance = distance.copy() if distance is duration else distance
            for together in (np.ix_(group, group) for group in spots.values() if len(group) > 1):
                distance[together] -= self.prices.call
        return distance, duration

    def _may_miss_a_yard(self) -> bool:
        problem = self.problem
        if any(rule.depends_on_end for name, rule in rules_used(problem).items() if name != "roads"):
            return True
        return not (problem.travel.metric or np.isfinite(problem.travel.table(problem.customers, problem.yards)).all())


def build_instance(problem: Problem) -> Instance:
    """For the paper's methods."""
    return Arrays(problem).instance()
