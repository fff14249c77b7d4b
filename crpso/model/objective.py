"""What a plan's `cost` measures: money where the data gives any, and otherwise distance."""

from typing import NamedTuple

from crpso.model.fields import fields_of, in_use
from crpso.model.fleet import VehicleType
from crpso.model.places import Customer
from crpso.model.problem import Problem, once_for_each_problem
from crpso.model.units import format_distance


class Objective(NamedTuple):
    name: str
    unit: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def text(self, value: float) -> str:
        return format_distance(value, geographic=bool(self.unit))


@once_for_each_problem
def has_costs(problem: Problem) -> bool:
    """Whether any vehicle or stop has a price of its own."""
    hired = [kind for kind in problem.fleet if kind.count]
    return any(
        in_use(things, name)
        for kind, things in ((VehicleType, hired), (Customer, problem.customers))
        for name, field in fields_of(kind).items()
        if field.unit == "money"
    )


def objective_of(*problems: Problem) -> Objective:
    """For plans of these problems, shown together."""
    if any(map(has_costs, problems)):
        return Objective("Cost")
    return Objective("Distance", "km" if all(problem.geographic for problem in problems) else "")
