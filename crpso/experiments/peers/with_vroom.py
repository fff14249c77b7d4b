"""VROOM at its deepest exploration. It takes no seed, may finish early, and overruns on large problems."""

from datetime import timedelta

import numpy as np
import vroom

from crpso.experiments.peers.integer_model import IntegerModel, Search, Tour
from crpso.solvers import Settings

PROFILE = "car"
DEEPEST_EXPLORATION = 5


def prepare(model: IntegerModel, settings: Settings) -> Search:
    vehicles = [group for group in model.groups for _ in range(group.vehicles)]
    problem = vroom.Input()
    problem.set_durations_matrix(PROFILE, model.duration.astype(np.uint32))
    problem.set_costs_matrix(PROFILE, model.distance.astype(np.uint32))
    for number, vehicle in enumerate(vehicles):
        problem.add_vehicle(
            vroom.Vehicle(
                number,
                start=0,
                end=vehicle.end,
                profile=PROFILE,
                capacity=vehicle.capacity,
                time_window=vroom.TimeWindow(0, vehicle.end_hours[1]),
                costs=vroom.VehicleCosts(fixed=vehicle.fixed_cost),
            )
        )
    for node in model.customer_nodes:
        problem.add_job(
            vroom.Job(
                node,
                location=node,
                default_service=model.service[node],
                delivery=vroom.Amount(model.loads[node].tolist()),
                time_windows=[vroom.TimeWindow(*window) for window in _apart(model.windows[node])],
            )
        )

    def search() -> list[Tour]:
        timeout = timedelta(seconds=settings.time_limit) if settings.time_limit else None
        solution = problem.solve(DEEPEST_EXPLORATION, nb_threads=1, timeout=timeout).to_dict()
        return [
            (vehicles[route["vehicle"]], [step["id"] for step in route["steps"] if step["type"] == "job"])
            for route in solution["routes"]
        ]

    return search


def _apart(windows: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """VROOM refuses two windows that touch."""
    touching = len(windows) > 1 and windows[0][1] >= windows[1][0]
    return [(windows[0][0], windows[1][1])] if touching else windows
