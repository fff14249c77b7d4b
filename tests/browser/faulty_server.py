"""The dashboard, with a solver that breaks on one seed."""

import sys

from crpso import solvers
from crpso.cli import main

UNLUCKY_SEED = 13
real_solve = solvers.solve


def solve(problem, settings, **options):
    if settings.seed == UNLUCKY_SEED:
        raise IndexError("deep inside")
    return real_solve(problem, settings, **options)


if __name__ == "__main__":
    solvers.solve = solve
    sys.exit(main())
