"""The depots, stops and yards of a map's scene, with their tooltips."""

from typing import Any

from crpso.model import Customer, Depot, Problem, Yard
from crpso.model.fields import Field, beyond_format_1, fields_of
from crpso.model.problem import once_for_each_problem
from crpso.model.units import format_amount, format_hours, format_load, format_time


@once_for_each_problem
def places_scene(problem: Problem) -> dict[str, Any]:
    """A stop is `[x, y, id, name, details]`. Every scene of the problem shares this, so leave it unchanged."""
    return {
        "geographic": problem.geographic,
        "depots": [_site(depot, problem) for depot in problem.depots],
        "stops": [[stop.x, stop.y, stop.id, stop.label, _details(stop, problem)] for stop in problem.customers],
        "yards": [_site(yard, problem) | {"slots": yard.slots} for yard in problem.yards],
    }


def _site(place: Depot | Yard, problem: Problem) -> dict[str, Any]:
    hours = format_hours(place.open, place.close, problem.geographic)
    return {"id": place.id, "name": place.label, "point": [place.x, place.y], "hours": hours}


def _details(stop: Customer, problem: Problem) -> str:
    windows = " or ".join(format_hours(*window, problem.geographic) for window in stop.windows)
    order = f"Load {format_load(stop.demand, problem.units.get('demand'))} · {windows or 'any time'}"
    fields = fields_of(Customer)
    return "\n".join([order, *(_told(fields[name], value, problem) for name, value in beyond_format_1(stop).items())])


def _told(field: Field, value: Any, problem: Problem) -> str:
    if field.unit == "loads":
        text = ", ".join(format_load(amount, problem.units.get(name) or name) for name, amount in value.items())
    elif field.unit == "words":
        text = ", ".join(sorted(value))
    elif field.unit == "time":
        text = format_time(value, problem.geographic)
    else:
        text = value if isinstance(value, str) else format_amount(value)
    return f"{field.label}: {text}"
