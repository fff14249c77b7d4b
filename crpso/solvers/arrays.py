"""Makes the kernels' instance of a problem, or of some of its customers and vehicles."""

import math
from typing import Literal, cast

import numpy as np
from numpy.typing import NDArray

from crpso.model import Problem
from crpso.model.ranking import reachable_margins, unavoidable_shortfalls
from crpso.model.rules import rules_used
from crpso.model.travel import Floats
from crpso.solvers.kernels.instance import HORIZON, NOBODY, Instance, Rules
from crpso.solvers.leg_tables import computed, matrices, yards_by_distance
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
            lacking = [unavoidable_shortfalls(problem).get(stop.id, 0.0) for stop in problem.customers]
            self.places["margin"][: self.customers] = problem.margin - np.array(lacking)
        plain = is_plain(problem) and not priced
        self._timed_yards = not plain and problem.end == "yard" and self._may_miss_a_yard()
        closes = (self.places["close"][: -1 - len(problem.depots)], self.vehicles["latest_end"])
        self._timed = bool(min(times.min() for times in closes) < HORIZON)
        self.rules = None
        if not plain:
            stops, vehicles = self.places[: self.customers], self.vehicles
            reloads = bool((vehicles["max_trips"] > 1).any())
            timed = (vehicles["max_shift"] < HORIZON) | (vehicles["time_rate"] > 0) | (vehicles["break_length"] > 0)
            loads, limits = further_loads(problem)
            staged = (stops["ready"] > -HORIZON).any()
            if problem.deliveries_first and not (stops["pickup"] * stops["demand"]).any():
                # Nothing is collected until all is delivered, so the pickups are just one more load.
                loads, limits = (
                    np.column_stack([loads, stops["pickup"]]),
                    np.column_stack([limits, vehicles["capacity"]]),
                )
            else:
                staged |= stops["pickup"].any()
            self.rules = Rules(
                allowed_kinds(problem, self.places, vehicles, examples),
                loads,
                limits,
                segments=bool(timed.any() or staged or reloads or priced or (purpose == "paper" and self._timed_yards)),
                second_windows=bool((stops["first_close"] < stops["close"]).any()),
                reloads=reloads,
                optional=bool((stops["penalty"] < math.inf).any()),
                chains=needs_chains(problem) or self.customers <= TINY,
                shortfall_price=self.prices.shortfall,
            )

    def instance(
        self,
        customers: Integers | None = None,
        vehicles: Integers | None = None,
        yards: Integers | None = None,
        on_demand: bool = False,
    ) -> Instance:
        """`vehicles` must be sorted, and include those that any of the customers are pinned to.

        Legs that are worked out `on_demand` serve every kernel but the annealing.
        """
        problem, rules = self.problem, self.rules
        customers = np.arange(self.customers) if customers is None else customers
        vehicles = np.arange(len(self.vehicles)) if vehicles is None else vehicles
        all_ends = ends_of(problem)
        yards = np.arange(len(all_ends)) if yards is None else yards
        n, ends, own_ends = len(customers), len(yards), [all_ends[index] for index in yards.tolist()]
        depots = np.arange(self.customers + len(all_ends), len(self.places))
        places = self.places[np.concatenate([customers, self.customers + yards, depots])]
        pinned = places["pinned_to"] != NOBODY
        places["pinned_to"][pinned] = np.searchsorted(vehicles, places["pinned_to"][pinned])
        stops = [problem.customers[index] for index in customers.tolist()]
        distance, duration = (computed if on_demand else matrices)(problem, stops, own_ends, self.prices.call)
        if rules is not None:
            rules = rules._replace(
                allowed=rules.allowed[customers], loads=rules.loads[customers], limits=rules.limits[vehicles]
            )
        return Instance(
            customers=n,
            depot=n + ends,
            nowhere=len(places) - 1,
            real_yards=problem.end == "yard",
            timed=self._timed,
            timed_yards=self._timed_yards,
            symmetric=isinstance(distance, np.ndarray) and _is_symmetric(distance, n, ends),
            places=places,
            vehicles=self.vehicles[vehicles],
            distance=cast(Floats, distance),
            duration=cast(Floats, duration),
            nearest_yards=yards_by_distance(problem, stops, own_ends, distance),
            rules=rules,
        )

    def _may_miss_a_yard(self) -> bool:
        problem = self.problem
        if any(rule.depends_on_end for name, rule in rules_used(problem).items() if name != "roads"):
            return True
        return not (problem.travel.metric or np.isfinite(problem.travel.table(problem.customers, problem.yards)).all())


def _is_symmetric(distance: Floats, customers: int, ends: int) -> bool:
    among, depots = distance[:customers, :customers], slice(customers + ends, -1)
    return np.array_equal(distance[depots, :customers].T, distance[:customers, depots]) and np.array_equal(
        among, among.T
    )


def build_instance(problem: Problem) -> Instance:
    """For the paper's methods."""
    return Arrays(problem).instance()
