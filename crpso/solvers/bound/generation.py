"""Column generation: solves the linear program over all routes, by pricing in those that it lacks."""

import time
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.bound.attempt import Attempt
from crpso.solvers.bound.master import Master
from crpso.solvers.bound.pricing import Effort, Priced, Pricing
from crpso.solvers.bound.relaxation import SCALE

SMOOTHING = 0.7
BOX_WIDTH = 0.1  # of a customer's mean dual
CLOSE_ENOUGH = 0.05  # of what is left between the linear program and the ceiling
PATIENCE = 15  # solutions without that much gain, before more effort is made
NEW_COLUMNS = 60
COLUMNS_A_ROW = 10
PROVING_SHARE = 0.1  # of the time may go on bounds before the end
FIRST_DISCOUNT = 0.03
UNSETTLED = 0.02  # of the cost: while the program is further than that from the estimate, patience has no end


class Certificate(NamedTuple):
    """A plan costs at least the bound and the reduced cost of any of its routes."""

    bound: float
    duals: Floats


class Generation:
    """Duals swing wildly, above all when routes are long. So they are kept in a box around the best so far, the
    `centre`, and routes are priced part of the way from there (Wentges, 1997)."""

    def __init__(self, attempt: Attempt, master: Master, pricing: Pricing) -> None:
        self._attempt, self._master, self._pricing = attempt, master, pricing
        self._best: Certificate | None = None
        self._discount = FIRST_DISCOUNT
        self._next_proof = time.perf_counter() + PROVING_SHARE * (attempt.deadline - time.perf_counter())

    def converge(self, centre: Floats) -> Certificate | None:
        """The best bound of this program. None if time ran out, or if there are too many labels to price exactly."""
        self._best = None
        for effort in Effort:
            if (reached := self._converge(centre, effort)) is None:
                return None
            centre = reached
        return self._best

    def _converge(self, centre: Floats, effort: Effort) -> Floats | None:
        attempt, master, relaxation = self._attempt, self._master, self._attempt.relaxation
        width, estimate = BOX_WIDTH * relaxation.ceiling / (relaxation.first_end - 1), -np.inf
        estimates: list[float] = []
        while attempt.goes_on:
            master.box(centre, width)
            if not master.solve():
                return None
            attempt.proof.steps += 1
            attempt.offer_if_whole(master)
            master.thin_out(COLUMNS_A_ROW * len(master.limits))
            for smoothing in (SMOOTHING, 0.0) if estimate > -np.inf or effort == Effort.QUICK else (0.0,):
                duals = smoothing * centre + (1 - smoothing) * master.duals
                priced = self._price(duals, effort)
                # With as many routes as the solution has, not as the fleet has: no bound, but a far better guide.
                value = relaxation.lagrangian(duals, master.limits, priced.least, max(1.0, master.shares.sum()))
                if value > estimate:
                    centre, estimate = duals, value
                close = master.value - estimate < CLOSE_ENOUGH * (relaxation.target - master.value)
                if effort == Effort.EXACT:
                    reached = self._best.bound if self._best else -np.inf
                    close = master.value - reached < CLOSE_ENOUGH * (relaxation.target - master.value)
                if close and not master.leans_on_box:
                    return centre
                if master.add(priced.columns, NEW_COLUMNS * (1 + effort)):
                    break
            else:
                if effort == Effort.EXACT and not priced.exact:
                    return None
                if not master.leans_on_box or master.value > relaxation.ceiling:
                    return master.duals
                centre, width = master.duals, 2 * width
            if effort < Effort.EXACT:
                if time.perf_counter() > self._next_proof:
                    self._prove_early(centre, estimate)
                estimates.append(estimate)
                gained = estimate - estimates[-PATIENCE] if len(estimates) >= PATIENCE else np.inf
                if (
                    gained < CLOSE_ENOUGH * (relaxation.target - estimate)
                    and master.value - estimate < UNSETTLED * SCALE
                ):
                    return centre
        return None

    def _prove_early(self, centre: Floats, estimate: float) -> None:
        """A route that undercuts the duals counts once for every vehicle, so lower them all a little first."""
        relaxation, limits = self._attempt.relaxation, self._master.limits
        promised = relaxation.lagrangian(centre, limits, np.zeros(len(relaxation.networks)))
        if estimate > 0 and estimate * (1 - 2 * self._discount) > self._attempt.bound:
            priced = self._price(centre * max(0.0, estimate / promised - self._discount), Effort.EXACT)
            self._discount *= 1.5 if priced.least.min() < 0 else 0.6

    def _price(self, duals: Floats, effort: Effort) -> Priced:
        began = time.perf_counter()
        priced = self._pricing.price(self._master.prices(duals), effort)
        if priced.exact:
            bound = self._attempt.relaxation.lagrangian(duals, self._master.limits, priced.least)
            self._attempt.prove(bound)
            if self._best is None or bound > self._best.bound:
                self._best = Certificate(bound, duals)
        if effort == Effort.EXACT:
            now = time.perf_counter()
            self._next_proof = now + max((now - began) / PROVING_SHARE, PROVING_SHARE * (self._attempt.deadline - now))
        return priced
