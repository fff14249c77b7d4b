"""The columns that say what an order is. Each is there only if the problem uses it."""

from collections.abc import Iterable, Sequence
from typing import Any

from crpso.exports.table import Column, Kind, Table
from crpso.model import Customer, Place, Problem
from crpso.model.fields import Field, fields_of, in_use
from crpso.model.problem import once_for_each_problem
from crpso.model.units import format_hours

Row = dict[str, Any]

_KINDS: dict[str, Kind] = {
    "load": "amount", "number": "amount", "count": "count", "money": "money", "time": "time", "duration": "minutes",
    "distance": "distance",
}  # fmt: skip
_TITLES = {"depot": "Goods at"}  # beside a vehicle, "Depot" would be taken for the vehicle's
_PRIORITIES = {1: "high", 0: "normal", -1: "low"}


def only_if(needed: object, *columns: Column) -> list[Column]:
    return list(columns) if needed else []


def naming(places: Iterable[Place]) -> list[Column]:
    return [Column("id", "Id"), *only_if(any(place.name for place in places), Column("name", "Name"))]


def load_column(problem: Problem, key: str, title: str, measure: str = "demand") -> Column:
    unit = problem.units.get(measure, "")
    return Column(key, f"{title} ({unit})" if unit and unit.casefold() != title.casefold() else title, "amount")


@once_for_each_problem
def measure_columns(problem: Problem) -> dict[str, Column]:
    """By measure: the demand, and each other that any stop has."""
    return {
        measure: load_column(problem, measure if index < 2 else f"load:{measure}", _capital(measure), measure)
        for index, measure in enumerate(problem.measures)
        if index == 0 or any(stop.load_of(measure) for stop in problem.customers)
    }


def quantities(problem: Problem) -> list[Column]:
    """What is delivered and what is collected."""
    collected = (load_column(problem, field.name, field.label) for field in _terms(problem) if field.unit == "load")
    return [*measure_columns(problem).values(), *collected]


def terms(problem: Problem) -> list[Column]:
    """The stops' further rules, such as skills and priorities, from their declarations."""
    fields = (field for field in _terms(problem) if field.unit != "load")
    return [
        Column(field.name, _TITLES.get(field.name, field.label), _KINDS.get(field.unit, "text")) for field in fields
    ]


def order_row(problem: Problem, stop: Customer) -> Row:
    row: Row = {
        "place": stop,
        "window": " or ".join(format_hours(*window, problem.geographic) for window in stop.windows),
    }
    row |= {column.key: stop.load_of(measure) for measure, column in measure_columns(problem).items()}
    for field in _terms(problem):
        value = getattr(stop, field.name)
        row[field.name] = ", ".join(sorted(value)) if field.unit == "words" else value
    if "priority" in row and _has_named_priorities(problem):
        row["priority"] = _PRIORITIES[row["priority"]]
    return row


def with_places(problem: Problem, columns: Sequence[Column], rows: list[Row]) -> Table:
    """Adds what each row's place says of itself, unless the row says it: the user's own columns, then its position."""
    for row in rows:
        place = row["place"]
        said = {"kind": place.kind, "id": place.id, "name": place.name, "x": place.x, "y": place.y}
        row.update(said | row | {f"extra:{title}": text for title, text in place.extra.items()})
    customers_first = sorted(rows, key=lambda row: row["kind"] != "customer")
    titles = dict.fromkeys(title for row in customers_first for title in row["place"].extra)
    extras = [Column(f"extra:{title}", title, "extra") for title in titles]
    axes = (("y", "Latitude"), ("x", "Longitude")) if problem.geographic else (("x", "X"), ("y", "Y"))
    return Table([*columns, *extras, *(Column(*axis, "position") for axis in axes)], rows, problem.geographic)


@once_for_each_problem
def _terms(problem: Problem) -> list[Field]:
    later = (field for field in fields_of(Customer).values() if field.since > 1 and field.unit != "loads")
    return [field for field in later if in_use(problem.customers, field.name)]


@once_for_each_problem
def _has_named_priorities(problem: Problem) -> bool:
    return all(stop.priority in _PRIORITIES for stop in problem.customers)


def _capital(word: str) -> str:
    return word[:1].upper() + word[1:]
