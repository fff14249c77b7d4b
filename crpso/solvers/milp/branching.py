"""Makes one goal least on HiGHS: the linear relaxation with cuts, and then branch and bound."""

import math
import time
from collections.abc import Callable

import highspy
import numpy as np
from numpy.typing import ArrayLike

from crpso.model import check
from crpso.model.checker import can_end_at
from crpso.model.rules import keeps_rules
from crpso.model.schedule import TOLERANCE
from crpso.solvers.milp.arcs import arcs_of
from crpso.solvers.milp.cuts import relax
from crpso.solvers.milp.formulation import Formulation
from crpso.solvers.milp.load_rows import add_loads
from crpso.solvers.milp.time_rows import add_times
from crpso.solvers.proving.goals import COST, SHORTFALL, Goal, Limits, Mask
from crpso.solvers.proving.groups import Group
from crpso.solvers.proving.margins import least_shortfalls, margins_kept
from crpso.solvers.proving.proof import Proof, part_way

RELAXING_SHARE = 0.3
Status = highspy.HighsModelStatus


def minimise(proof: Proof, goal: Goal, limits: Limits, deadline: float, seed: int) -> None:
    ceiling, whole = proof.value(goal), goal.entry in ("unserved", "vehicles", "calls")

    def on_bound(bound: float) -> bool:
        """Arcs and plans that are no better than ours get ruled out, so a bound holds only up to ours."""
        bound = min(bound, ceiling, proof.value(goal))
        proof.raise_floor(goal, math.ceil(bound - 1e-3) if whole else bound)
        return not (proof.settled(goal) or proof.halted[0])

    if goal == SHORTFALL and not on_bound(least_shortfalls(proof.problem, limits).sum()):
        return
    arcs, groups = arcs_of(proof.problem, margins_kept(proof.problem, limits)), list[Group]()
    # In a tie, it is the cost that rules most arcs out.
    for relaxed in (COST, goal) if COST in limits else (goal,):
        go_on = on_bound if relaxed == goal else lambda bound: not proof.halted[0]
        if relaxation := relax(Formulation(arcs, relaxed, limits, seed), part_way(deadline, RELAXING_SHARE), go_on):
            promising = relaxation.bound + relaxation.surcharge <= proof.value(relaxed) * (1 + 1e-5) + 1e-5
            arcs, groups = arcs.keeping(promising | arcs.driven_by(proof.plan.routes)), relaxation.groups
    if not proof.settled(goal):
        model = Formulation(arcs, goal, limits, seed)
        model.limit_arcs_within(groups)
        _complete(model)
        _branch(proof, model, deadline, on_bound)


def _complete(model: Formulation) -> None:
    model.make_whole(model.x)
    add_loads(model, instant=add_times(model))


def _branch(proof: Proof, model: Formulation, deadline: float, on_bound: Callable[[float], bool]) -> None:
    highs, arcs, nodes_before = model.highs, model.arcs, proof.steps
    # Left to complete the first plan itself, HiGHS would report that plan's cost as a bound.
    first = model.solution_with(model.x, arcs.driven_by(proof.plan.routes).astype(float))

    def on_interrupt(event: highspy.HighsCallbackEvent) -> None:
        proof.steps = nodes_before + max(0, event.data_out.mip_node_count)
        bound = event.data_out.mip_dual_bound
        event.interrupt(bool(proof.halted[0]) or (math.isfinite(bound) and not on_bound(bound)))

    def driven_in(values: ArrayLike) -> Mask:
        return np.asarray(values)[model.x] > 0.5

    highs.cbMipInterrupt.subscribe(on_interrupt)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: proof.offer(arcs.routes(driven_in(event.data_out.mip_solution)))
    )
    ruled_out = False
    while proof.has_time(deadline):
        if first.value_valid and not ruled_out:
            highs.setSolution(first)
        highs.setOptionValue("time_limit", max(0.0, deadline - time.perf_counter()))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == Status.kInfeasible and ruled_out:
            on_bound(math.inf)
        if status not in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt):
            return  # if that was numerical trouble, the plan and the bound so far still stand
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        driven = driven_in(highs.getSolution().col_value) if found else None
        if driven is not None:
            proof.offer(arcs.routes(driven))
        go_on = not math.isfinite(info.mip_dual_bound) or on_bound(info.mip_dual_bound)
        if not go_on or driven is None or status != Status.kOptimal or not _rule_out(model, driven):
            return
        ruled_out = True


def _rule_out(model: Formulation, driven: Mask) -> bool:
    """The model's optimum was no better plan, so it must not come again.

    HiGHS's tolerances, times M, can let a cycle or a slightly late route through, or shorten a shift. And a vehicle
    that is paid by the hour can gain by passing a nearer yard, which it may only if that yard is full.
    """
    arcs, problem = model.arcs, model.arcs.problem
    plan = check(problem, arcs.routes(driven))
    faults = [arcs.driven_by([each.route]) for each in plan.schedules if not keeps_rules(problem, each)]
    for fault in (*faults, driven & ~arcs.driven_by(plan.routes)):
        model.rows(int(fault.any()), (0, model.x[fault], 1), upper=fault.sum() - 1)
    passing = {violation.vehicle for violation in plan.violations if violation.rule == "nearer"}
    for each in (each for each in plan.schedules if each.route.vehicle in passing):
        own, legs = arcs.driven_by([each.route]), problem.travel.table([each.visits[-1].customer], problem.yards)
        for end, (yard, leg) in enumerate(zip(problem.yards, legs.distance[0], strict=True), arcs.first_end):
            if leg < each.last_leg - TOLERANCE and can_end_at(problem, each, yard.id):
                parked = (0, model.x[arcs.head == end], -1)
                model.rows(1, (0, model.x[own], yard.slots), parked, upper=yard.slots * (own.sum() - 1))
    model.rows(1, (0, model.x, np.where(driven, 1, -1)), upper=driven.sum() - 1)
    return True
