"""One goal's dealings with the proof: its bounds, its plans and its time."""

import numpy as np

from crpso.solvers.bound.master import NEGLIGIBLE, Master
from crpso.solvers.bound.relaxation import Columns, Relaxation
from crpso.solvers.proving.proof import Proof


class Attempt:
    def __init__(self, proof: Proof, relaxation: Relaxation, deadline: float) -> None:
        self.proof, self.relaxation, self.deadline, self.bound = proof, relaxation, deadline, 0.0

    @property
    def goes_on(self) -> bool:
        return self.bound <= self.relaxation.target and self.proof.has_time(self.deadline)

    def prove(self, bound: float) -> None:
        """Routes that are in no plan under the ceiling have been dropped, so no bound holds beyond it."""
        relaxation = self.relaxation
        self.bound = max(self.bound, bound)
        proved = relaxation.ceiling if self.bound > relaxation.target else relaxation.rounded_up(self.bound)
        self.proof.raise_floor(relaxation.goal, min(proved, relaxation.ceiling) / relaxation.scale)

    def offer(self, columns: Columns) -> None:
        relaxation = self.relaxation
        if (routes := relaxation.routes(columns)) is not None:
            self.proof.offer(routes)
            relaxation.ceiling = min(relaxation.ceiling, self.proof.value(relaxation.goal) * relaxation.scale)
            self.prove(self.bound)

    def offer_if_whole(self, master: Master) -> None:
        whole = np.abs(master.shares - master.shares.round()).max(initial=0) < NEGLIGIBLE
        if whole and not master.leans_on_box and master.value <= self.relaxation.target:
            self.offer(master.columns.only(np.flatnonzero(master.shares > 0.5)))
