"""The made-up problems in assets/."""

from dataclasses import replace
from functools import cache

from crpso.dashboard.files import ASSETS
from crpso.model import Problem
from crpso.readers import read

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
    return replace(problem, name=f"{name} (made-up example)", notes=())
