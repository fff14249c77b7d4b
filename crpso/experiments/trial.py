"""One run of one solver, and what came of it. Both are small enough to send between machines."""

from dataclasses import dataclass

import numpy as np

from crpso import solvers
from crpso.errors import CrpsoError, InputError
from crpso.experiments.peers import PEERS, run_peer
from crpso.model import Plan, Problem, Route
from crpso.solvers import CurvePoint, Settings

MOST_SEEDS = 100
MOST_CURVE_POINTS = 200


@dataclass(frozen=True)
class Trial:
    """A `peer` runs in place of `settings.method`, and takes only the time limit and the seed."""

    problem: Problem
    settings: Settings
    peer: str | None = None

    @property
    def entrant(self) -> str:
        return self.peer or self.settings.method

    @property
    def time_out(self) -> float | None:
        """A peer can overrun its limit without end, so after this many seconds its process is ended."""
        limit = self.settings.time_limit
        return 2 * limit + PEERS[self.peer].patience if self.peer and limit else None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The figures of a checked plan. With a `failure` there is no plan, or none that may be used.

    A stop that is left out at its penalty is in the `cost`, and is not `unserved`.
    """

    routes: tuple[Route, ...] = ()
    distance: float | None = None
    cost: float | None = None
    unserved: int = 0
    seconds: float = 0.0
    curve: tuple[CurvePoint, ...] = ()
    failure: str = ""

    @classmethod
    def of(cls, plan: Plan, seconds: float, curve: tuple[CurvePoint, ...] = ()) -> "Outcome":
        if plan.violations:
            failure = f"The plan breaks a rule. {plan.violations[0].message}"
            return cls(routes=plan.routes, seconds=seconds, failure=failure)
        return cls(
            routes=plan.routes,
            distance=plan.distance,
            cost=plan.cost,
            unserved=sum(plan.problem.customer_by_id[stop.id].penalty is None for stop in plan.unserved),
            seconds=seconds,
            curve=_thinned(curve),
        )

    @property
    def complete(self) -> bool:
        return not self.failure and not self.unserved

    def figures(self) -> dict[str, float | str | None]:
        """For JSON and CSV."""
        if self.failure:
            return {"distance": None, "vehicles": None, "unserved": None, "seconds": None, "failure": self.failure}
        counts = {"vehicles": len(self.routes), "unserved": self.unserved}
        return {"distance": self.distance, **counts, "seconds": self.seconds, "failure": None}


def seeds_from(first: int, count: int) -> range:
    if not 1 <= count <= MOST_SEEDS:
        raise InputError(f"The number of seeds must be from 1 to {MOST_SEEDS}, not {count}.")
    return range(first, first + count)


def run_trial(trial: Trial) -> Outcome:
    """Run it in this process. A failure is an outcome too, so that one trial cannot end the rest."""
    try:
        if trial.peer:
            return Outcome.of(*run_peer(PEERS[trial.peer], trial.problem, trial.settings))
        result = solvers.solve(trial.problem, trial.settings)
        return Outcome.of(result.plan, result.seconds, result.curve)
    except CrpsoError as error:
        return Outcome(failure=str(error))
    except Exception as error:
        return Outcome(failure=f"The solver failed with {type(error).__name__}: {error}")


def _thinned(curve: tuple[CurvePoint, ...]) -> tuple[CurvePoint, ...]:
    if len(curve) <= MOST_CURVE_POINTS:
        return curve
    return tuple(curve[index] for index in np.linspace(0, len(curve) - 1, MOST_CURVE_POINTS, dtype=int))
