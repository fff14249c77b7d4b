"""Looks for a cheaper cover by beam search. It finds those that are far from the relaxation, where a dive does not."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from crpso.solvers.hybrid.candidate import Integers
from crpso.solvers.hybrid.partitioning import Partitioning, Relaxation
from crpso.solvers.kernels.cover_beam import COLUMN, Bits, Columns, chosen_columns, extend_covers, new_beam

NARROWEST, WIDEST = 4, 512
LEVELS_BETWEEN_STOP_CHECKS = 16


def beam_search(
    work: int, partitioning: Partitioning, relaxation: Relaxation, to_beat: float, stopped: Callable[[], bool]
) -> Integers | None:
    """`work` is about how many times a route is looked at. It is no time, so that a seed gives one plan."""
    customers, gap = len(partitioning.needed), to_beat - relaxation.cost
    routes = np.flatnonzero(relaxation.reduced_costs < gap)  # no other is in a cheaper plan
    if not len(routes):
        return None
    columns, order = _columns(partitioning, relaxation, routes)
    beam = new_beam(columns, customers, int(np.clip(work / customers / len(order), NARROWEST, WIDEST)))
    for first in range(0, customers, LEVELS_BETWEEN_STOP_CHECKS):
        if not stopped():
            extend_covers(columns, beam, first, min(customers, first + LEVELS_BETWEEN_STOP_CHECKS), to_beat, gap)
    chosen = order[chosen_columns(columns, beam)]
    return routes[chosen[chosen < len(routes)]] if len(chosen) else None


def warm_up_beam() -> None:
    """A tiny run may have nothing to recombine, so the kernel is called on a cover of one route."""
    one, zero = np.ones(1), np.zeros(1)
    partitioning = Partitioning(sparse.csc_array(np.ones((3, 1))), zero, np.ones(3), one > 0)
    beam_search(1, partitioning, Relaxation(0.0, one, zero, zero), 1.0, lambda: False)


def _columns(partitioning: Partitioning, relaxation: Relaxation, routes: Integers) -> tuple[Columns, Integers]:
    """The routes, and then a column for each customer that may be left out. Also returns how they were sorted."""
    matrix, costs, limits, needed = partitioning.among(routes)
    customers, skips = len(needed), sparse.eye_array(len(needed), format="csc")[:, ~needed]
    visits = sparse.hstack([matrix[:customers], skips], format="csc")
    records = np.zeros(visits.shape[1], COLUMN)
    records["cost"][: len(routes)] = costs
    records["reduced_cost"] = np.concatenate([relaxation.reduced_costs[routes], relaxation.skipping[~needed]]).clip(0)
    records["start"], records["size"] = visits.indptr[:-1], np.diff(visits.indptr)
    records["share"] = records["reduced_cost"] / records["size"]
    # Leaving a customer out takes no slot and no vehicle, so it draws on a last row that cannot run out.
    room = np.append(limits[customers:], 2 * customers).astype(np.int64)
    records["yard"] = records["kind"] = len(room) - 1
    records["yard"][: len(routes)], records["kind"][: len(routes)] = matrix[customers:].indices.reshape(-1, 2).T
    order = np.argsort(records["share"], kind="stable")
    return Columns(records[order], visits.indices.astype(np.uint32), _as_bits(visits)[order], room), order


def _as_bits(visits: sparse.csc_array) -> Bits:
    customers, count = visits.shape
    bits, stops = np.zeros((count, -(-customers // 64)), np.uint64), visits.indices.astype(np.uint64)
    np.add.at(bits, (np.repeat(np.arange(count), np.diff(visits.indptr)), stops // 64), np.uint64(1) << stops % 64)
    return bits
