"""Turns a solution, which may be incomplete or break rules, into tours that keep them all."""

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inner, kernel, signed, unsigned
from crpso.solvers.kernels.instance import NOBODY, Indices, Instance
from crpso.solvers.kernels.recreate import cheapest_anywhere
from crpso.solvers.kernels.retiming import retime
from crpso.solvers.kernels.search_state import Search, begin
from crpso.solvers.kernels.tours import Tours, can_end_at, clear, connect, insert, take_slot, unassign


@kernel
def load(
    instance: Instance, tours: Tours, search: Search, following: Indices, yards: Indices, order: NDArray[np.int64]
) -> None:
    """Routes that break a rule are dissolved. Customers on no route are then inserted in the given order."""
    n = instance.customers
    clear(instance, tours)
    for vehicle in range(len(yards)):
        link = signed(n + vehicle)
        if following[link] < n:
            if tours.free_slots[yards[vehicle]] > 0:
                take_slot(tours, vehicle, yards[vehicle])
            while True:
                connect(instance, tours, link, following[link])
                link = signed(following[link])
                if link >= n:
                    break
    for vehicle in range(len(yards)):
        if following[n + vehicle] < n and not _retime(instance, tours, vehicle):
            stop = following[n + vehicle]
            while stop < n:
                unassign(tours, stop)
                stop = following[stop]
            connect(instance, tours, n + vehicle, n + vehicle)
            _retime(instance, tours, vehicle)
    for customer in order:
        if tours.links[customer]["vehicle"] == NOBODY:
            _, after, yard = cheapest_anywhere(instance, tours, search.random, unsigned(customer), np.inf)
            if after != NOBODY:
                insert(instance, tours, unsigned(customer), after, yard)
    begin(instance, tours, search)


@kernel
def list_last_legs(instance: Instance, tours: Tours, vehicles: NDArray[np.int64], legs: Floats) -> None:
    """For each of these vehicles, the distance to each yard; infinity where its route could not end."""
    for row, vehicle in enumerate(vehicles):
        last = tours.links[instance.customers + vehicle]["previous"]
        for yard in range(instance.customers, instance.depot):
            usable = (
                not instance.timed_yards
                or yard == tours.routes[vehicle]["yard"]
                or can_end_at(instance, tours, vehicle, yard)
            )
            legs[row, yard - instance.customers] = instance.distance[last, yard] if usable else np.inf


@inner
def _retime(instance: Instance, tours: Tours, vehicle: int) -> bool:
    return retime(instance, tours, vehicle)
