"""Improves a plan and its bound on HiGHS: first the most customers, then the least cost."""

import math
import threading
import time
from collections.abc import Callable

import highspy
import numpy as np
from numpy.typing import NDArray

from crpso.model import Plan, Route, check
from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule
from crpso.model.travel import Floats
from crpso.solvers.milp.cuts import Group, relax
from crpso.solvers.milp.formulation import Formulation
from crpso.solvers.milp.network import Network
from crpso.solvers.parking import repark

PRECISION = 1e-7  # of the cost
Status = highspy.HighsModelStatus


class Proof:
    """Another thread may read `plan`, `lower_bound` and `nodes` while `run` works, and may set `halt`."""

    def __init__(self, network: Network, plan: Plan, seed: int) -> None:
        self.network, self.plan, self.seed = network, plan, seed
        self.halt = threading.Event()
        self.nodes = 0
        _, _, head = network.arcs
        cheapest_way_in = np.full(len(network.busy), np.inf)
        np.minimum.at(cheapest_way_in, head, network.costs)
        ways_in = np.sort(cheapest_way_in[: network.first_end])
        self._most_served = int(np.isfinite(ways_in).sum())
        self._bound = float(ways_in[: min(plan.served, self._most_served)].sum())

    @property
    def lower_bound(self) -> float:
        """No plan that serves as many customers, or more, costs less."""
        return self.plan.cost if self._cheapest else self._bound

    @property
    def optimal(self) -> bool:
        return self._fullest and self._cheapest

    @property
    def _fullest(self) -> bool:
        return self.plan.served >= self._most_served

    @property
    def _cheapest(self) -> bool:
        return self._bound >= self.plan.cost - PRECISION * max(self.plan.cost, 10)

    def run(self, deadline: float) -> None:
        # The cost gets half of the time even if the number served stays unproved, so that there is a bound.
        for share in (0.5, 1.0):
            if not self._fullest and self._may_go_on(deadline):
                self._serve_more(_part_way(deadline, share))
            if not self._cheapest and self._may_go_on(deadline):
                self._cost_less(deadline)

    def _may_go_on(self, deadline: float) -> bool:
        return not self.halt.is_set() and time.perf_counter() < deadline

    def _serve_more(self, deadline: float) -> None:
        def on_bound(bound: float) -> bool:
            self._most_served = min(self._most_served, math.floor(-bound + 1e-3))
            return not (self._fullest or self.halt.is_set())

        network = self.network
        gains = np.where(network.arcs.head < network.first_end, -1.0, 0.0)
        relaxation = relax(Formulation(network, gains, 0, self.seed), _part_way(deadline, 0.3), on_bound)
        if not self._fullest:
            groups = relaxation.groups if relaxation else []
            self._branch(Formulation(network, gains, 0, self.seed), groups, deadline, on_bound)

    def _cost_less(self, deadline: float) -> None:
        def on_bound(bound: float) -> bool:
            self._bound = max(self._bound, min(bound, ceiling))
            return not (self._cheapest or self.halt.is_set())

        network, groups, served, ceiling = self.network, list[Group](), self.plan.served, self.plan.cost
        relaxation = relax(Formulation(network, network.costs, served, self.seed), _part_way(deadline, 0.3), on_bound)
        if relaxation:
            # No cheaper plan drives the other arcs. Bounds from here on hold only up to the ceiling.
            promising = relaxation.bound + relaxation.surcharge <= ceiling * (1 + 1e-5)
            network, groups = network.keeping(promising | network.driven_by(self.plan.routes)), relaxation.groups
        if not self._cheapest:
            self._branch(Formulation(network, network.costs, served, self.seed), groups, deadline, on_bound)

    def _branch(
        self, model: Formulation, groups: list[Group], deadline: float, on_bound: Callable[[float], bool]
    ) -> None:
        highs, network, nodes_before = model.highs, model.network, self.nodes
        model.limit_arcs_within(groups)
        model.complete()
        # Left to complete the first plan itself, HiGHS would report that plan's cost as a bound.
        first = model.solution_with(model.x, network.driven_by(self.plan.routes).astype(float))

        def on_interrupt(event: highspy.HighsCallbackEvent) -> None:
            self.nodes = nodes_before + max(0, event.data_out.mip_node_count)
            bound = event.data_out.mip_dual_bound
            event.interrupt(self.halt.is_set() or (math.isfinite(bound) and not on_bound(bound)))

        highs.cbMipInterrupt.subscribe(on_interrupt)
        highs.cbMipImprovingSolution.subscribe(lambda event: self._offer(network, event.data_out.mip_solution))
        while self._may_go_on(deadline):
            if first.value_valid:
                highs.setSolution(first)
            highs.setOptionValue("time_limit", max(0.0, deadline - time.perf_counter()))
            highs.run()
            status, info = highs.getModelStatus(), highs.getInfo()
            if status not in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt):
                return  # numerical trouble: the plan and the bound so far still stand
            values = np.array(highs.getSolution().col_value)
            if info.primal_solution_status == highspy.kSolutionStatusFeasible:
                self._offer(network, values)
            if math.isfinite(info.mip_dual_bound):
                on_bound(info.mip_dual_bound)
            if status != Status.kOptimal or not _forbid_faults(model, values[model.x] > 0.5):
                return

    def _offer(self, network: Network, values: Floats) -> None:
        problem = network.problem
        routes = network.routes(np.asarray(values)[: len(network.arcs.kind)] > 0.5)
        if all(_drivable(network, route) for route in routes):
            plan = check(problem, repark(problem, routes))
            if not plan.violations and (-plan.served, plan.cost) < (-self.plan.served, self.plan.cost - 1e-9):
                self.plan = plan


def _forbid_faults(model: Formulation, driven: NDArray[np.bool_]) -> bool:
    """HiGHS's tolerances, times M, can let a cycle or a slightly late route through. Rule out each that did."""
    network = model.network
    routes = network.routes(driven)
    faults = [network.driven_by([route]) for route in routes if not _drivable(network, route)]
    faults = [arcs for arcs in (*faults, driven & ~network.driven_by(routes)) if arcs.any()]
    for arcs in faults:
        model.rows(1, (0, model.x[arcs], 1), upper=arcs.sum() - 1)
    return bool(faults)


def _drivable(network: Network, route: Route) -> bool:
    return keeps_rules(network.problem, schedule(network.problem, route))


def _part_way(deadline: float, share: float) -> float:
    now = time.perf_counter()
    return now + share * (deadline - now)
