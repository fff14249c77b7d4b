"""Prices for the customers that no route undercuts. They give a bound at once, and a place to start from."""

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.bound.relaxation import SCALE, Relaxation
from crpso.solvers.proving.network import SLACK


def first_duals(relaxation: Relaxation) -> Floats:
    pairs = zip(relaxation.networks, relaxation.costs, strict=True)
    tables = [np.where(network.possible, costs, np.inf) for network, costs in pairs]
    most = np.where(relaxation.required, SCALE, relaxation.charges)
    candidates = np.minimum([_cheapest_legs(relaxation, tables), *_shares_of_round_trips(relaxation, tables)], most)
    duals = np.zeros(len(relaxation.limits))
    duals[relaxation.customers] = max(candidates, key=np.sum)
    return duals


def _cheapest_legs(relaxation: Relaxation, tables: list[Floats]) -> Floats:
    """Each customer's cheapest way in, and what is then left of its cheapest way out."""
    cheapest, customers, way_in = np.min(tables, axis=0), relaxation.customers, np.zeros(relaxation.nodes)
    way_in[customers] = cheapest[:, customers].min(axis=0).clip(max=SCALE)
    return way_in[customers] + (cheapest - way_in)[customers].min(axis=1)


def _shares_of_round_trips(relaxation: Relaxation, tables: list[Floats]) -> Floats:
    """For each load. A route costs at least any of its customers' round trips, so also their mean by load."""
    nodes, by_network = np.arange(relaxation.nodes), []
    for network, costs in zip(relaxation.networks, tables, strict=True):
        trips = _shortest(costs, np.where(nodes, np.inf, 0))
        trips += _shortest(costs.T, np.where(nodes < relaxation.first_end, np.inf, 0))
        shares = np.array([amounts / (limit + SLACK) for amounts, limit in network.loads])
        by_network.append(np.where(np.isfinite(trips), shares * trips.clip(max=SCALE), np.inf))
    return np.min(by_network, axis=0)[:, relaxation.customers]


def _shortest(costs: Floats, reached: Floats) -> Floats:
    while ((shorter := (reached[:, None] + costs).min(axis=0)) < reached).any():
        reached = np.minimum(reached, shorter)
    return reached
