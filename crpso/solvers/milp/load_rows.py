"""The rows that follow what adds up along each route: loads, stops, pickups and distance."""

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.milp.arcs import Indices
from crpso.solvers.milp.formulation import Formulation
from crpso.solvers.proving.goals import Mask


def add_loads(model: Formulation, instant: Mask) -> None:
    """Time rules out cycles, but for those along `instant` arcs. Counting stops rules out those."""
    *delivered, (pickups, _), (stops, most_stops) = model.arcs.loads()
    for amounts, limits in delivered:
        if limits.min() < amounts.sum():
            _add_running_total(model, amounts, limits)
    if most_stops.min() < stops.sum():
        _add_running_total(model, stops, most_stops)
    elif (instant & model.arcs.between_customers).any():
        _add_running_total(model, stops, most_stops, instant)
    if pickups.any():
        _add_pickups(model, delivered[0][0], pickups)
    if np.isfinite(model.arcs.by_kind("max_distance")).any():
        _add_range(model)


def _add_running_total(
    model: Formulation, amounts: Floats, limits: Floats, only: Mask | bool = True, besides: Indices | None = None
) -> None:
    """Equation 9, by what has added up at each customer. It must fit `besides` these columns."""
    arcs, most = model.arcs, limits.max()
    amounts, nodes, head = amounts.clip(max=most), np.arange(arcs.nodes), arcs.head
    total = model.columns(len(nodes), amounts, most)
    model.if_driven(arcs.between_customers & only, total[head], total[arcs.tail], amounts[head], amounts[head] - most)
    on_board = [(nodes, columns, 1) for columns in (total, besides) if columns is not None]
    model.rows(len(nodes), *on_board, (head, model.x, (most - limits[arcs.kind]) * ~arcs.ends), upper=most)


def _add_pickups(model: Formulation, demands: Floats, pickups: Floats) -> None:
    """What has been collected shares the vehicle with what is still to be delivered."""
    arcs, limits = model.arcs, model.arcs.by_kind("capacity").clip(max=demands.sum() + pickups.sum())
    to_deliver = model.columns(arcs.nodes, 0, limits.max())
    least = np.full(len(arcs.head), -limits.max())
    model.if_driven(arcs.between_customers, to_deliver[arcs.tail], to_deliver[arcs.head], demands[arcs.head], least)
    _add_running_total(model, pickups, limits, besides=to_deliver)


def _add_range(model: Formulation) -> None:
    arcs, x, nodes = model.arcs, model.x, np.arange(model.arcs.nodes)
    legs, tail, head = arcs.each(lambda network: network.distance), arcs.tail, arcs.head
    limits = arcs.by_kind("max_distance").clip(max=legs.max(initial=0) * arcs.first_end)
    most = limits.max()
    driven = model.columns(len(nodes), 0, most)
    model.rows(len(nodes), (nodes, driven, 1), (head, x, -legs * arcs.starts), lower=0)
    model.if_driven(arcs.between_customers, driven[head], driven[tail], legs, np.full(len(legs), -most))
    model.rows(len(nodes), (nodes, driven, 1), (tail, x, (legs + most - limits[arcs.kind]) * arcs.ends), upper=most)
