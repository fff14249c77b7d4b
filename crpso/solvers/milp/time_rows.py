"""The rows that follow the time along each route: windows, hours, ready times, shifts and the margin."""

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.milp.arcs import Indices
from crpso.solvers.milp.formulation import Formulation
from crpso.solvers.proving.goals import SHORTFALL, Mask

NEGLIGIBLE = 1e-4  # of the longest day: HiGHS's tolerances could swallow so short a leg


def add_times(model: Formulation) -> Mask:
    """Equations 11 to 15, with the window on the start of service. Gives the arcs that take no time to speak of."""
    arcs, x = model.arcs, model.x
    kind, tail, head, busy, nodes = arcs.kind, arcs.tail, arcs.head, arcs.busy, np.arange(arcs.nodes)
    # Each type's own times, and those of all the types that come to a node.
    soonest = np.array([network.times.earliest for network in arcs.networks])
    last = np.array([network.times.latest for network in arcs.networks])
    comes = np.array([network.possible.any(axis=0) | network.possible.any(axis=1) for network in arcs.networks])
    comes[0] |= ~comes.any(axis=0)
    earliest, latest = np.where(comes, soonest, np.inf).min(axis=0), np.where(comes, last, -np.inf).max(axis=0)
    start = model.columns(len(nodes), earliest, latest)
    model.if_driven(arcs.between_customers, start[head], start[tail], busy, earliest[head] - latest[tail])
    # The leg in puts off the earliest start, and the leg out brings the latest forward.
    delay = (np.maximum(soonest[kind, tail] + busy, soonest[kind, head]) - earliest[head]) * ~arcs.ends
    model.rows(len(nodes), (nodes, start, 1), (head, x, -delay), lower=earliest)
    hurry = (latest[tail] - np.minimum(last[kind, head] - busy, last[kind, tail])) * ~arcs.starts
    model.rows(len(nodes), (nodes, start, 1), (tail, x, hurry), upper=latest)

    _add_windows(model, start, earliest, latest)
    limited = np.isfinite(arcs.by_kind("max_shift")).any()
    if limited or model.counts_waiting or any(stop.ready is not None for stop in arcs.problem.customers):
        _add_shifts(model, start, earliest, latest, soonest[kind, head])
    return busy <= NEGLIGIBLE * np.ptp([*earliest, *latest])


def _add_windows(model: Formulation, start: Indices, earliest: Floats, latest: Floats) -> None:
    """A binary variable chooses between two windows, and the margin is counted back from the chosen one's close."""
    problem = model.arcs.problem
    for node in np.unique(model.arcs.head[~model.arcs.ends]).tolist():
        windows, far = problem.customers[node - 1].windows, latest[node] + problem.margin
        if not windows:
            continue
        closes, closes_again = min(windows[0].close, far), min(windows[-1].close, far)
        second = model.columns(1, 0, len(windows) - 1)
        if len(windows) > 1:
            model.make_whole(second)
            model.rows(1, (0, start[node], 1), (0, second, earliest[node] - windows[1].open), lower=earliest[node])
            model.rows(1, (0, start[node], 1), (0, second, closes - latest[node]), upper=closes)
        if SHORTFALL in model.goals:
            excused = (0, model.left_out[node - 1], -problem.margin), (0, model.lacking[node], -1)
            model.rows(
                1, (0, start[node], 1), (0, second, closes - closes_again), *excused, upper=closes - problem.margin
            )


def _add_shifts(model: Formulation, start: Indices, earliest: Floats, latest: Floats, gates: Floats) -> None:
    """Each customer carries on the time at which its vehicle left the depot, and a last stop has the shift."""
    arcs, x = model.arcs, model.x
    kind, tail, head, busy, nodes = arcs.kind, arcs.tail, arcs.head, arcs.busy, np.arange(arcs.nodes)
    opens, ready = earliest.min(), np.full(arcs.nodes, -np.inf)
    ready[1 : arcs.first_end] = [-np.inf if stop.ready is None else stop.ready for stop in arcs.problem.customers]
    left = model.columns(len(nodes), ready.clip(opens, latest), latest)
    model.if_driven(arcs.starts, start[head], left[head], busy, earliest[head] - latest[head])
    model.if_driven(arcs.between_customers, left[tail], left[head], np.zeros(len(tail)), opens - latest[head])
    for index, longest in enumerate(arcs.by_kind("max_shift")):
        if longest == np.inf and not model.counts_waiting:
            continue
        own, shift = kind == index, model.columns(len(nodes), 0, longest)
        ends = own & arcs.ends
        driving = (latest[tail] - opens + busy)[ends]
        terms = (nodes, shift, 1), (nodes, left, 1)
        model.rows(len(nodes), *terms, (nodes, start, -1), (tail[ends], x[ends], -driving), lower=opens - latest)
        model.rows(len(nodes), *terms, (tail[ends], x[ends], opens - gates[ends]), lower=opens)
        model.rows(1, (0, model.waiting[index], 1), (0, shift, -1), (0, x[own], arcs.elapsed[own]), lower=0)
