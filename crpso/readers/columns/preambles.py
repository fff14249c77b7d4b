"""The fleet that the lines above a table state, as in Solomon's files."""

import re
from typing import NamedTuple

from crpso.model.units import format_amount
from crpso.readers.columns.words import meanings_of
from crpso.readers.formats.cells import Row
from crpso.readers.report import Report, listed
from crpso.readers.values.numbers import parse_number

_LABELLED = re.compile(r"([^\W\d][^\d:=]*)[:= ]\s*(\d[\d.,]*\d|\d)(?![\w/-])")


class Stated(NamedTuple):
    vehicles: int | None = None
    capacity: float | None = None


def stated_fleet(preamble: list[Row], rows: int, largest_demand: float, benchmark: bool, report: Report) -> Stated:
    labelled: dict[str, set[float]] = {"vehicles": set(), "capacity": set()}
    bare: list[list[float]] = []
    above: list[str] = []
    for row in preamble:
        numbers = [parse_number(word) for word in row.text.split()]
        if None in numbers:
            for label, number in _LABELLED.findall(row.text[:300]):
                if (subject := _subject(label)) and (value := parse_number(number)):
                    labelled[subject].add(value)
            above = _subjects_in_order(row.text) if not re.search(r"\d", row.text) else []
            continue
        values = [number or 0.0 for number in numbers]
        if len(above) == len(values):
            for subject, value in zip(above, values, strict=True):
                labelled[subject].add(value)
        else:
            bare.append(values)
        above = []

    vehicles, capacity = (min(found) if len(found) == 1 else None for found in labelled.values())
    if len(labelled["capacity"]) > 1:
        report.note("The lines above the table give more than one capacity, so none is used (--capacity).")
    elif capacity is None and bare and benchmark:
        guessed, capacity = _unlabelled(bare, rows, largest_demand, report)
        vehicles = vehicles or guessed
    elif capacity and not benchmark:
        report.note(f"The capacity of {format_amount(capacity)} comes from the lines above the table (--capacity).")
    return Stated(int(vehicles) if vehicles and vehicles % 1 == 0 else None, capacity or None)


def _subject(label: str) -> str | None:
    said = set(meanings_of(label))
    if "capacity" in said or label.strip().upper() == "Q":
        return "capacity"
    counted = said & {"id", "count", "max"}
    is_count = "vehicles" in said or ("vehicle" in said and counted and meanings_of(label)[-1] != "vehicle")
    return "vehicles" if is_count or label.strip().upper() in ("NUMBER", "K") else None


def _subjects_in_order(labels: str) -> list[str]:
    """NUMBER CAPACITY, over a line with the two values."""
    said = meanings_of(labels)
    if {"customer", "stop", "order", "unknown"} & set(said):
        return []
    if "capacity" not in said:
        return ["vehicles"] if {"vehicle", "vehicles"} & set(said) or said == ["id"] else []
    counts = [index for index, meaning in enumerate(said) if meaning in ("id", "count")]
    counts = counts or [0] * (said[0] == "vehicles")
    if not counts:
        return ["capacity"]
    return ["vehicles", "capacity"] if counts[0] < said.index("capacity") else ["capacity", "vehicles"]


def _unlabelled(
    lines: list[list[float]], rows: int, largest_demand: float, report: Report
) -> tuple[float | None, float | None]:
    numbers = [number for line in lines for number in line]
    sizes = (rows, rows - 1)
    rest = numbers[1:] if numbers[0] in sizes else numbers
    large = [number for number in rest if number >= largest_demand]
    vehicles = capacity = None
    if len(rest) == 2 and rest in lines and rest[0] < rest[1] and rest[1] in large and rest[1] not in sizes:
        vehicles, capacity = rest  # Solomon's own order
    elif len(large) == 1 and large[0] not in sizes and len(rest) <= 2:
        capacity = large[0]
        vehicles = next((number for number in rest if number != capacity and number > 1), None)
    shown = listed([format_amount(number) for number in numbers])
    if capacity is None:
        report.note(f"It is not clear what {shown} above the table means, so the capacity must be given (--capacity).")
    else:
        count = f", and {format_amount(vehicles)} as the number of vehicles" if vehicles else ""
        report.note(
            f"Above the table, {format_amount(capacity)} was read as the capacity{count} (--capacity, --vehicles)."
        )
    return vehicles, capacity
