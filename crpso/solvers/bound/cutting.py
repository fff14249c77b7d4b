"""Raises one goal's floor: column generation, then rounds of cuts, until few enough routes are left to list."""

import math

import numpy as np

from crpso.solvers.bound.attempt import Attempt
from crpso.solvers.bound.closing import close_gap
from crpso.solvers.bound.cuts import entry_cuts, subset_row_cuts
from crpso.solvers.bound.first_duals import first_duals
from crpso.solvers.bound.generation import Generation
from crpso.solvers.bound.master import NEGLIGIBLE, Master
from crpso.solvers.bound.neighbourhoods import has_circle
from crpso.solvers.bound.pool import Pool
from crpso.solvers.bound.pricing import Pricing
from crpso.solvers.bound.relaxation import Relaxation, joined
from crpso.solvers.proving.goals import SHORTFALL, VEHICLES, Goal, Limits
from crpso.solvers.proving.margins import least_shortfalls
from crpso.solvers.proving.network import SLACK
from crpso.solvers.proving.proof import Proof

FIRST_ROOM, MOST_ROOM = 100_000, 1_600_000  # paths in a listing
NARROWING = 0.75  # of the gap at the last try, before legs are dropped and routes listed again
CIRCLING = 0.3  # the share of routes with circles under which subset-row cuts start


def minimise(proof: Proof, goal: Goal, limits: Limits, deadline: float) -> None:
    if goal == SHORTFALL:
        proof.raise_floor(goal, least_shortfalls(proof.problem, limits).sum())
        return
    relaxation = Relaxation(proof.problem, goal, limits, proof.value(goal))
    attempt, duals = Attempt(proof, relaxation, deadline), first_duals(relaxation)
    attempt.prove(relaxation.lagrangian(duals, relaxation.limits, np.zeros(len(relaxation.networks))))
    if goal == VEHICLES:
        attempt.prove(_vehicles_for_the_load(relaxation) * relaxation.scale)
    master, pricing = Master(relaxation), Pricing(relaxation, proof.halted)
    master.add(joined([master.columns, *relaxation.columns_of(proof.plan)]))
    generation, tried, room = Generation(attempt, master, pricing), math.inf, FIRST_ROOM
    while (certificate := generation.converge(duals)) and attempt.goes_on:
        gap = relaxation.target - certificate.bound
        prices, tightened = master.prices(certificate.duals), _tighten(master, pricing)
        if gap < NARROWING * tried or not tightened:
            tried, room = gap, min(MOST_ROOM, 3 * room // 2) if tightened else MOST_ROOM
            if (columns := pricing.narrow(prices, gap + NEGLIGIBLE, room)) is not None:
                close_gap(attempt, Pool(relaxation, columns), master.cuts, prices)
                return
        if not tightened:
            return
        master.keep(pricing.allows(master.columns))
        duals = master.duals


def _tighten(master: Master, pricing: Pricing) -> bool:
    """Cut off the master's solution, if that can be done."""
    relaxation, used = master.relaxation, np.flatnonzero(master.shares > NEGLIGIBLE)
    columns, shares = master.columns.only(used), master.shares[used]
    changed = pricing.tighten(columns)
    cuts = entry_cuts(relaxation, columns.paths, shares)
    if not changed or shares[has_circle(columns.paths)].sum() < CIRCLING * shares.sum():
        cuts += subset_row_cuts(relaxation, columns.paths, shares, master.cuts)
    master.drop_idle_cuts()
    master.add_cuts(cuts)
    return changed or bool(cuts)


def _vehicles_for_the_load(relaxation: Relaxation) -> float:
    networks = relaxation.networks
    return max(
        loads[0].amounts[relaxation.customers][relaxation.required].sum()
        / max((load.limit + SLACK) * network.kind.max_trips for load, network in zip(loads, networks, strict=True))
        for loads in zip(*(network.loads for network in networks), strict=True)
    )
