"""Tries to do with a vehicle fewer, which annealing alone hardly ever finds (after SISR's fleet minimisation).

A route is emptied, no new one may be opened, and its stops press for a place the harder the longer they lack one.
"""

from collections.abc import Callable

import numpy as np

from crpso.solvers.hybrid.annealer import Annealer
from crpso.solvers.hybrid.candidate import Candidate, in_use, vehicles_of
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.kernels.instance import Instance, Records
from crpso.solvers.kernels.neighbours import Neighbours
from crpso.solvers.kernels.route_log import new_route_log

TEMPERATURE = 1.0  # of a typical change
URGENCY_GROWTH = 0.1
MOST_OFFERED = 8
WORTH_SAVING = 3.0  # typical changes; a vehicle that costs less comes and goes with the annealing


def vehicles_are_dear(vehicles: Records, typical: float) -> bool:
    """Where a small vehicle costs far less than a large one, the number of vehicles says little about the cost."""
    return bool(vehicles["fixed_cost"].min() > max(WORTH_SAVING * typical, np.ptp(vehicles["fixed_cost"])))


class FleetReduction:
    """An attempt that runs out of steps goes on in the next call, unless the plan has changed its number of routes."""

    def __init__(self, annealer: Annealer, neighbours: Neighbours) -> None:
        self._annealer, self._neighbours = annealer, neighbours
        self._log = new_route_log(1, annealer.instance.customers)
        self._fewest, self._target = _fewest_routes(annealer.instance), -1

    def is_worth_trying(self, plan: Candidate) -> bool:
        used, vehicles = in_use(plan.solution), self._annealer.instance.vehicles
        dear = vehicles_are_dear(vehicles, self._annealer.prices.typical)
        return bool(dear and not plan.missed and used.sum() > self._fewest and (used & ~vehicles["pinned"]).any())

    def reduce(self, plan: Candidate, stretch: Stretch, stopped: Callable[[], bool]) -> tuple[Candidate | None, int]:
        """The plan with the fewest routes that was found within the stretch's steps, if any, and the steps made."""
        annealer, found, done = self._annealer, None, 0
        heat = TEMPERATURE * annealer.prices.typical
        pressing = stretch._replace(
            first=heat, last=heat, log_below=-np.inf, urgency_growth=URGENCY_GROWTH, saves_vehicle=True,
            most_offered=max(MOST_OFFERED, stretch.most_offered), route_removal_rate=0.0,
            large_ruin_rate=0.0,
        )  # fmt: skip
        while done < stretch.steps and self.is_worth_trying(plan) and not stopped():
            if self._target != in_use(plan.solution).sum() - 1:
                self._empty_a_route(plan)
            if not annealer.serves_all:
                done += annealer.run(
                    self._neighbours, self._log, pressing._replace(steps=stretch.steps - done), stopped
                )
            if annealer.serves_all:
                plan = found = annealer.park_exactly(annealer.load(annealer.best_solution()))
                self._target, done = -1, done + 1
        return found, done

    def _empty_a_route(self, plan: Candidate) -> None:
        """The one with the fewest stops for its fixed cost."""
        vehicles, vehicle_of, solution = (
            self._annealer.instance.vehicles,
            vehicles_of(plan.solution),
            plan.solution.copy(),
        )
        sizes = np.bincount(vehicle_of[vehicle_of >= 0], minlength=len(vehicles))
        vehicle = np.where(
            (sizes > 0) & ~vehicles["pinned"], vehicles["fixed_cost"] / np.maximum(sizes, 1), -1
        ).argmax()
        stops = np.flatnonzero(vehicle_of == vehicle)
        links = np.append(stops, len(vehicle_of) + vehicle)
        solution.following[links] = links
        self._target = int((sizes > 0).sum()) - 1
        self._annealer.load(solution, stops, most_routes=self._target)
        self._annealer.urgency[:] = 0.0


def _fewest_routes(instance: Instance) -> int:
    """No fewer vehicles have the room, the stops or the hours for all that must be served."""
    n, vehicles = instance.customers, instance.vehicles
    needed = np.flatnonzero((instance.places["penalty"][:n] == np.inf) & ~instance.places["impossible"][:n])
    if not len(needed):
        return 0
    stops = instance.places[needed]
    last_end = min((stops["close"] + stops["service"]).max(), instance.places["close"][n : instance.depot].max())
    hours = np.minimum(vehicles["max_shift"], np.minimum(last_end, vehicles["latest_end"]) - vehicles["earliest_start"])
    room = vehicles["capacity"] * vehicles["max_trips"]
    totals = [(stops["demand"].sum(), room), (stops["pickup"].sum(), room), (stops["service"].sum(), hours)]
    totals.append((len(needed), vehicles["max_stops"]))
    if instance.rules:
        limits = instance.rules.limits.T * vehicles["max_trips"]
        totals += zip(instance.rules.loads[needed].sum(axis=0), limits, strict=True)
    return 1 + max(int((np.cumsum(np.sort(each)[::-1]) < total).sum()) for total, each in totals)
