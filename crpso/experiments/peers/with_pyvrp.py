"""PyVRP's iterated local search, with its own penalties: lower ceilings on them gave longer plans."""

import warnings
from typing import Any

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import MaxRuntime

from crpso.errors import SolverError
from crpso.experiments.peers.integer_model import IntegerModel, Search, Tour


def prepare(model: IntegerModel, seconds: float, seed: int) -> Search:
    data = _problem_data(model)

    def search() -> list[Tour]:
        with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
            best = pyvrp.solve(data, MaxRuntime(seconds), seed, collect_stats=False).best
        if not best.is_feasible():
            raise SolverError("It found no feasible plan that serves every customer.")
        return [
            (model.groups[route.vehicle_type()], [data.client(call.idx).location for call in route if call.is_client()])
            for route in best.routes()
        ]

    return search


def _problem_data(model: IntegerModel) -> pyvrp.ProblemData:
    clients: list[pyvrp.Client] = []
    choices: list[pyvrp.ClientGroup] = []
    for node in model.customer_nodes:
        windows, choice = model.windows[node], None
        if len(windows) > 1:  # one client for each window, of which exactly one is served
            choice = len(choices)
            choices.append(pyvrp.ClientGroup(list(range(len(clients), len(clients) + len(windows)))))
        clients += [
            pyvrp.Client(
                node,
                delivery=model.loads[node].tolist(),
                service_duration=model.service[node],
                tw_early=opens,
                tw_late=closes,
                required=choice is None,
                group=choice,
            )
            for opens, closes in windows
        ]
    end_hours = {group.end: group.end_hours for group in model.groups}
    depots = [pyvrp.Depot(0), *(pyvrp.Depot(node, *hours) for node, hours in end_hours.items())]
    vehicle_types = [
        pyvrp.VehicleType(
            group.vehicles,
            group.capacity,
            end_depot=1 + list(end_hours).index(group.end),
            fixed_cost=group.fixed_cost,
            shift_duration=group.longest_shift,
        )
        for group in model.groups
    ]
    locations = [pyvrp.Location(0, 0)] * len(model.distance)  # positions serve only its plots
    matrices: Any = [model.distance], [model.duration]  # PyVRP's stubs mistype its arrays
    return pyvrp.ProblemData(locations, clients, depots, vehicle_types, matrices[0], matrices[1], choices)
