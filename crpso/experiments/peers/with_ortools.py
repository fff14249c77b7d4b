"""The OR-Tools routing library, with guided local search. It takes no seed."""

from itertools import pairwise

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from crpso.errors import SolverError
from crpso.experiments.peers.integer_model import Group, IntegerModel, Search, Tour
from crpso.solvers import Settings


def prepare(model: IntegerModel, settings: Settings) -> Search:
    vehicles = [group for group in model.groups for _ in range(group.vehicles)]
    ends = [vehicle.end for vehicle in vehicles]
    manager = pywrapcp.RoutingIndexManager(len(model.distance), len(vehicles), [0] * len(vehicles), ends)
    routing = pywrapcp.RoutingModel(manager)
    # Matrices rather than callbacks, so that the search never waits for Python.
    routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(model.distance.tolist()))
    for number, vehicle in enumerate(vehicles):
        routing.SetFixedCostOfVehicle(vehicle.fixed_cost, number)
    if model.most_routes < len(vehicles):
        routing.SetMaximumNumberOfActiveVehicles(model.most_routes)
    _add_loads(model, vehicles, routing)
    _add_times(model, vehicles, routing, manager)
    dearer_than_any_detour = 100 * (int(model.distance.max()) + max(vehicle.fixed_cost for vehicle in vehicles) + 1)
    for node in model.customer_nodes:
        routing.AddDisjunction([manager.NodeToIndex(node)], dearer_than_any_detour)

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    if settings.time_limit:
        parameters.time_limit.FromMilliseconds(max(1, round(settings.time_limit * 1000)))
    else:
        routing.AddSearchMonitor(routing.solver().FailuresLimit(settings.iterations or 1))

    def search() -> list[Tour]:
        solution = routing.SolveWithParameters(parameters)
        if solution is None:
            raise SolverError("It found no plan in the time given.")
        tours: list[Tour] = []
        for number, vehicle in enumerate(vehicles):
            nodes, index = [], routing.Start(number)
            while not routing.IsEnd(index := solution.Value(routing.NextVar(index))):
                nodes.append(manager.IndexToNode(index))
            tours.append((vehicle, nodes))
        return tours

    return search


def _add_loads(model: IntegerModel, vehicles: list[Group], routing: pywrapcp.RoutingModel) -> None:
    for column, loads in enumerate(model.loads.T):
        transit = routing.RegisterUnaryTransitVector(np.pad(loads, (0, len(model.distance) - len(loads))).tolist())
        capacities = [vehicle.capacity[column] for vehicle in vehicles]
        routing.AddDimensionWithVehicleCapacity(transit, 0, capacities, True, f"load {column}")


def _add_times(
    model: IntegerModel, vehicles: list[Group], routing: pywrapcp.RoutingModel, manager: pywrapcp.RoutingIndexManager
) -> None:
    service = np.pad(model.service, (0, len(model.duration) - len(model.service)))
    transit = routing.RegisterTransitMatrix((model.duration + service[:, None]).tolist())
    routing.AddDimension(transit, model.horizon, model.horizon, False, "time")
    time = routing.GetDimensionOrDie("time")
    for node in model.customer_nodes:
        start, windows = time.CumulVar(manager.NodeToIndex(node)), model.windows[node]
        start.SetRange(windows[0][0], windows[-1][1])
        for (_, closes), (opens, _) in pairwise(windows):
            if opens - closes > 1:
                # RemoveInterval would strike out millions of values one by one.
                routing.solver().Add(routing.solver().NotMemberCt(start, [closes + 1], [opens - 1]))
    for number, vehicle in enumerate(vehicles):
        time.CumulVar(routing.End(number)).SetRange(*vehicle.end_hours)
        if vehicle.longest_shift < model.horizon:
            time.SetSpanUpperBoundForVehicle(vehicle.longest_shift, number)
