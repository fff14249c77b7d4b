"""The made-up problems in assets/."""

from dataclasses import replace
from functools import cache

from crpso.dashboard.files import ASSETS
from crpso.model import Customer, Problem, VehicleType
from crpso.readers.building.assembly import problem_of
from crpso.readers.columns.layout import layout_of
from crpso.readers.formats.grids import grids_of
from crpso.readers.options import ReadOptions
from crpso.readers.templates import with_optional_columns

FULL_DAY = "A full day"
EXAMPLES = {
    "City deliveries": "city.csv",
    FULL_DAY: "full_day.csv",
    "Clustered": "clustered.txt",
    "Random": "random.txt",
}
FIRST_EXAMPLE = next(iter(EXAMPLES))
PAPER_EXAMPLES = [name for name in EXAMPLES if name != FULL_DAY]  # which the paper's methods can plan


def example_options(name: str) -> ReadOptions:
    if name != FULL_DAY:
        return ReadOptions()
    return ReadOptions(fleet=(ASSETS / "full_day_fleet.csv").read_bytes(), end="depot")


@cache
def example(name: str) -> Problem:
    """One of `EXAMPLES`, ready to solve."""
    options = example_options(name)
    problem = problem_of(layout_of(grids_of((ASSETS / EXAMPLES[name]).read_bytes()), options), options)
    return replace(problem, name=f"{name} (made-up example)", notes=())


def list_template() -> bytes:
    return with_optional_columns((ASSETS / "template.csv").read_text(encoding="utf-8"), Customer).encode()


def fleet_template() -> bytes:
    return with_optional_columns("name,count,capacity\nVan,3,800\nCargo bike,1,150\n", VehicleType).encode()
