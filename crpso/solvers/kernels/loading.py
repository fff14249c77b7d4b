"""Turns a solution, which may be incomplete or break rules, into tours that keep them all."""

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inner, kernel, signed, unsigned
from crpso.solvers.kernels.evaluator import cost_to, no_insertion
from crpso.solvers.kernels.instance import NOBODY, Flags, Indices, Instance
from crpso.solvers.kernels.recreate import cheapest_listed, list_anywhere, list_new_routes
from crpso.solvers.kernels.refresh import insert, refresh
from crpso.solvers.kernels.ruin import remove_route
from crpso.solvers.kernels.search_state import Search, begin
from crpso.solvers.kernels.tours import Tours, clear, connect, take_slot


@kernel
def load(
    instance: Instance,
    tours: Tours,
    search: Search,
    following: Indices,
    yards: Indices,
    reloads: Flags,
    order: NDArray[np.int64],
) -> None:
    """Routes that break a rule are dissolved. Customers on no route are then inserted in the given order."""
    n, tally = instance.customers, search.tally[0]
    clear(instance, tours)
    tally["favoured"], tally["removed"], tally["touched"], tally["fresh"] = NOBODY, 0, 0, 0
    for vehicle in range(len(yards)):
        link = unsigned(n + vehicle)
        if following[link] < n and tours.free_slots[yards[vehicle]] > 0:
            take_slot(tours, unsigned(vehicle), yards[vehicle])
        while following[link] < n:
            stop = following[link]
            tours.links[stop]["vehicle"], tours.links[stop]["reloads"] = vehicle, reloads[stop]
            connect(instance.rules, instance, tours, link, stop)
            link = stop
        connect(instance.rules, instance, tours, link, unsigned(n + vehicle))
    _refresh_all(instance, tours, search)
    for index in order:
        customer = unsigned(index)
        if tours.links[customer]["vehicle"] == NOBODY and not instance.places[customer]["impossible"]:
            count = list_anywhere(instance, tours, search, customer)
            count = list_new_routes(instance, tours, search, customer, count, np.inf)
            insertion = cheapest_listed(instance, tours, search, customer, count, no_insertion(np.inf))
            if insertion[1] != NOBODY:
                insert(instance.rules, instance, tours, customer, insertion)
    if len(order):
        _refresh_all(instance, tours, search)
    begin(instance, tours, search)


@inner
def _refresh_all(instance: Instance, tours: Tours, search: Search) -> None:
    """Until no vehicle passes a nearer yard that another has left."""
    moved = True
    while moved:
        moved = False
        for index in range(len(tours.routes)):
            vehicle, yard = unsigned(index), tours.routes[index]["yard"]
            if not refresh(instance.rules, instance, tours, vehicle):
                search.tally[0]["removed"] = 0
                remove_route(instance, tours, search, vehicle)
            moved |= yard != tours.routes[vehicle]["yard"] and yard != instance.nowhere


@kernel
def list_end_costs(instance: Instance, tours: Tours, vehicles: NDArray[np.int64], costs: Floats) -> None:
    """What each of these vehicles' routes would cost with each yard; infinity where it could not end."""
    for row in range(len(vehicles)):
        for column in range(signed(instance.depot - instance.customers)):
            yard = unsigned(instance.customers + column)
            costs[row, column] = cost_to(instance.rules, instance, tours, unsigned(vehicles[row]), yard)[0]
