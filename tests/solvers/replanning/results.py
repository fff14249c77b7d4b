"""Results to start from."""

from crpso.model import Route, check
from crpso.solvers import Result, Settings, solve
from tests.samples import four_customers

QUICK = Settings(particles=1, iterations=1, threads=1, pooling=False)
BEST = (Route(1, ("A", "B"), "East"), Route(2, ("C", "D"), "West"))


def given_routes(routes=BEST, problem=None):
    return Result(plan=check(problem or four_customers(), routes), settings=QUICK, seconds=0.0)


def solved(problem):
    return solve(problem, QUICK)


def rules(result):
    return sorted(violation.rule for violation in result.plan.violations)
