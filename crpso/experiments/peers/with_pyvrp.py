"""PyVRP's iterated local search, with its own penalties: lower ceilings on them gave longer plans."""

import math
import warnings
from typing import Any

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxIterations, MaxRuntime

from crpso.errors import SolverError
from crpso.experiments.peers.integer_model import Group, IntegerModel, Integers, Search, Tour
from crpso.model import VehicleType, Window
from crpso.model.rules import rules_used
from crpso.solvers import Settings

_MONEY_SCALES = (1, 10, 60, 100, 600, 6000)  # its rates are whole numbers


def prepare(model: IntegerModel, settings: Settings) -> Search:
    rates = np.array([(kind.cost_per_km, kind.cost_per_hour / 60) for kind in model.problem.fleet])
    money = next((scale for scale in _MONEY_SCALES if np.allclose(rates * scale, np.rint(rates * scale))), 6000)
    data = _ProblemData(model, money).build()
    penalties = pyvrp.PenaltyParams(max_penalty=pyvrp.PenaltyParams().max_penalty * money)

    def search() -> list[Tour]:
        stop = MaxRuntime(settings.time_limit) if settings.time_limit else MaxIterations(settings.iterations or 0)
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            best = pyvrp.solve(data, stop, settings.seed, False, params=pyvrp.SolveParams(penalty=penalties)).best
        if not best.is_feasible():
            raise SolverError("It found no feasible plan that serves every customer.")
        return [
            (
                model.groups[route.vehicle_type()],
                [data.client(call.idx).location if call.is_client() else 0 for call in route],
            )
            for route in best.routes()
        ]

    return search


class _ProblemData:
    """A limit that cannot bind is left out, since PyVRP is quicker without it.

    A leg that a vehicle may not drive is longer than its range. PyVRP's own reader makes such legs so long that its
    search often never ends.
    """

    def __init__(self, model: IntegerModel, money: int) -> None:
        self.model, self.problem, self.money = model, model.problem, money
        self.too_far = 2 * int(model.distance.max(axis=1).sum()) + 1
        self.depots: dict[tuple[int, int, int, int], int] = {}
        self.profiles: dict[tuple[float, tuple[int, ...]], int] = {}

    def build(self) -> pyvrp.ProblemData:
        model = self.model
        vehicle_types = [self._vehicle_type(group) for group in model.groups]
        depots = [
            pyvrp.Depot(node, opens, service_duration=service, **self._limit("tw_late", closes))
            for node, opens, closes, service in self.depots
        ]
        distances: Any = [self._distances(barred) for _, barred in self.profiles]  # PyVRP's stubs mistype its arrays
        durations: Any = [model.duration_at(speed) for speed, _ in self.profiles]
        locations = [pyvrp.Location(0, 0)] * len(model.distance)  # positions serve only its plots
        clients, choices = self._clients()
        return pyvrp.ProblemData(locations, clients, depots, vehicle_types, distances, durations, choices)

    def _clients(self) -> tuple[list[pyvrp.Client], list[pyvrp.ClientGroup]]:
        model = self.model
        clients: list[pyvrp.Client] = []
        choices: list[pyvrp.ClientGroup] = []
        for node, stop in zip(model.customer_nodes, self.problem.customers, strict=True):
            ready = 0 if stop.ready is None else max(0, model.rounded_up(stop.ready - model.time_zero))
            windows, choice = [window for window in model.windows[node] if ready <= window[1]], None
            if not windows and stop.penalty is None:
                raise SolverError("It found no feasible plan that serves every customer.")
            if len(windows) > 1:  # one client for each window, of which one is served
                choice = len(choices)
                members = list(range(len(clients), len(clients) + len(windows)))
                choices.append(pyvrp.ClientGroup(members, required=stop.penalty is None))
            clients += [
                pyvrp.Client(
                    node,
                    delivery=model.loads[node].tolist(),
                    pickup=model.pickups[node].tolist(),
                    service_duration=model.service[node],
                    tw_early=opens,
                    release_time=ready,
                    prize=round((stop.penalty or 0) * model.scale * self.money),
                    required=choice is None and stop.penalty is None,
                    group=choice,
                    **self._limit("tw_late", closes),
                )
                for opens, closes in windows
            ]
        return clients, choices

    def _vehicle_type(self, group: Group) -> pyvrp.VehicleType:
        model, kind = self.model, self.problem.fleet[group.kind]
        home = self.problem.depot_of(kind)
        opens = home.open if kind.earliest_start is None else max(home.open, kind.earliest_start)
        starts, ends = model.hours(Window(opens, kind.latest_end))
        start = self._depot(group.start, (0, model.horizon))
        end = start if self.problem.end == "depot" else self._depot(group.end, (group.end_hours[0], model.horizon))
        ends = max(starts, min(ends, group.end_hours[1]))
        barred = self._barred(kind)
        limits = self._limit("tw_late", ends) | self._limit("shift_duration", group.longest_shift)
        if barred or "deliveries_first" in rules_used(self.problem) or kind.max_distance < math.inf:
            limits["max_distance"] = min(self.too_far - 1, model.rounded_down(min(kind.max_distance, 1e9)))
        if kind.max_trips > 1:
            closes = model.horizon if self.problem.end == "depot" else model.hours(home)[1]
            limits["reload_depots"] = [self._depot(group.start, (0, closes), model.rounded_up(kind.reload_minutes))]
            if kind.max_trips < len(self.problem.customers):
                limits["max_reloads"] = kind.max_trips - 1
        return pyvrp.VehicleType(
            group.vehicles,
            group.capacity,
            start,
            end,
            fixed_cost=group.fixed_cost * self.money,
            tw_early=starts,
            unit_distance_cost=round(kind.cost_per_km * self.money),
            unit_duration_cost=round(kind.cost_per_hour / 60 * self.money),
            profile=self.profiles.setdefault((kind.speed_factor, barred), len(self.profiles)),
            **limits,
        )

    def _limit(self, name: str, time: int) -> dict[str, Any]:
        return {name: time} if time < self.model.horizon else {}

    def _depot(self, node: int, hours: tuple[int, int], service: int = 0) -> int:
        return self.depots.setdefault((node, *hours, service), len(self.depots))

    def _barred(self, kind: VehicleType) -> tuple[int, ...]:
        home, stops = (
            self.problem.depot_of(kind).id,
            zip(self.model.customer_nodes, self.problem.customers, strict=True),
        )
        return tuple(node for node, stop in stops if not stop.skills <= kind.skills or stop.depot not in (None, home))

    def _distances(self, barred: tuple[int, ...]) -> Integers:
        model = self.model
        distance = model.distance.copy()
        distance[:, barred] = distance[barred, :] = self.too_far
        if "deliveries_first" in rules_used(self.problem):
            collects = model.pickups[:, 0] > 0
            delivers = np.setdiff1d(model.customer_nodes, np.flatnonzero(collects))
            distance[: model.customer_nodes.start, np.flatnonzero(collects)] = self.too_far
            distance[np.ix_(np.flatnonzero(collects), delivers)] = self.too_far
        np.fill_diagonal(distance, 0)
        return distance
