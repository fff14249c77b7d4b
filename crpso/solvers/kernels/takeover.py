"""Between plans and particles: a plan written as a position, and routes taken over from other plans."""

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import kernel, unsigned
from crpso.solvers.kernels.instance import NOBODY, Flags, Indices, Instance


@kernel
def write_position(instance: Instance, points: Floats, following: Indices, position: Floats) -> None:
    """A route's centre becomes its reference point, and a stop's place along the route its priority."""
    n, m = instance.customers, len(instance.vehicles)
    for vehicle in range(m):
        size, x, y, stop = 0, 0.0, 0.0, following[n + vehicle]
        while stop < n:
            size, x, y, stop = size + 1, x + points[stop, 0], y + points[stop, 1], following[stop]
        position[n + vehicle] = x / size if size else points[-1, 0]
        position[n + m + vehicle] = y / size if size else points[-1, 1]
        stop = following[n + vehicle]
        for index in range(size):
            position[stop], stop = (index + 0.5) / size, following[stop]


@kernel
def list_vehicles(following: Indices, vehicle_of: NDArray[np.int64]) -> None:
    n = len(vehicle_of)
    for customer in range(n):
        vehicle_of[customer] = NOBODY
    for vehicle in range(len(following) - n):
        stop = following[n + vehicle]
        while stop < n:
            vehicle_of[stop], stop = vehicle, following[stop]


@kernel
def claim_routes(
    source: Indices, source_reloads: Flags, vehicles: NDArray[np.int64], child: Indices, child_reloads: Flags
) -> None:
    """Give the child these vehicles' routes, less the stops that it already serves."""
    customers = len(source_reloads)
    for vehicle in vehicles:
        start = last = unsigned(customers + vehicle)
        stop, reloads = source[start], False
        while stop < customers:
            reloads |= source_reloads[stop]
            if child[stop] == stop:
                child[last], last = stop, stop
                child_reloads[stop], reloads = reloads, False
            stop = source[stop]
        child[last] = start
