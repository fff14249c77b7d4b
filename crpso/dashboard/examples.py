"""The made-up problems in assets/."""

from dataclasses import replace
from functools import cache

from crpso.dashboard.files import ASSETS
from crpso.model import Problem
from crpso.readers import read
from crpso.readers.report import without_flags

EXAMPLES = {
    "City deliveries": "city.csv",
    "Clustered": "clustered.txt",
    "Random": "random.txt",
}
FIRST_EXAMPLE = next(iter(EXAMPLES))
TEMPLATE = ASSETS / "template.csv"


@cache
def example(name: str) -> Problem:
    """One of `EXAMPLES`, ready to solve."""
    problem = read(ASSETS / EXAMPLES[name])
    return replace(problem, name=f"{name} (made-up example)", notes=tuple(map(without_flags, problem.notes)))
