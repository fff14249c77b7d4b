"""Reads planners' files into problems."""

import csv
import math
from pathlib import Path
from typing import Any

from crpso.errors import InputError
from crpso.model import Customer, Depot, Problem, VehicleType, Window, Yard
from crpso.travel import GreatCircles, StraightLines

__all__ = ["read"]


def read(source: str | Path | bytes, *, name: str = "", **options: Any) -> Problem:
    """Read a classic Solomon file, or a CSV with latitude and longitude."""
    if not isinstance(source, bytes):
        name, source = name or Path(source).name, Path(source).read_bytes()
    lines = source.decode("utf-8-sig").splitlines()
    options = {key: value for key, value in options.items() if value is not None}
    geographic = "," in lines[0]
    vehicles, capacity = options.get("vehicles"), options.get("capacity")
    customers, yards, depot = [], [], None
    if geographic:
        for row in csv.DictReader(lines):
            place: dict[str, Any] = {"id": row["id"], "name": row.get("name", "")}
            place |= {"x": float(row["lon"]), "y": float(row["lat"])}
            hours = Window(_minutes(row.get("open"), 0), _minutes(row.get("close"), math.inf))
            if row.get("type") == "depot":
                depot = Depot(**place, open=hours.open, close=hours.close)
            elif row.get("type") == "yard":
                yards.append(Yard(**place, slots=int(row.get("slots") or options.get("slots", 3))))
            else:
                load, service = float(row.get("demand") or 0), float(row.get("service") or 0)
                customers.append(Customer(**place, demand=load, service=service, windows=(hours,)))
    else:
        rows = [words for words in map(str.split, lines) if words and words[0].isdigit()]
        if len(rows) < 2 or len(rows[0]) != 2:
            raise InputError("This is not a Solomon file.")
        vehicles, capacity = vehicles or int(rows[0][0]), capacity or float(rows[0][1])
        count = int(options.get("yards", (len(rows) - 2) // 10))
        for index, (label, *numbers) in enumerate(rows[1:], 1):
            x, y, load, opens, closes, service = map(float, numbers)
            if index == 1:
                depot = Depot(id=label, x=x, y=y, open=opens, close=closes)
            elif index >= len(rows) - count:
                yards.append(Yard(id=label, x=x, y=y, slots=options.get("slots", max(3, math.ceil(vehicles / count)))))
            else:
                windows = (Window(opens, closes),)
                customers.append(Customer(id=label, x=x, y=y, demand=load, service=service, windows=windows))
    estimate = {key: options[key] for key in ("speed", "detour") if key in options}
    return Problem(
        name=Path(name).stem,
        coordinates="geographic" if geographic else "planar",
        travel=GreatCircles(**estimate) if geographic else StraightLines(),
        depot=depot,
        customers=tuple(customers),
        yards=tuple(yards),
        fleet=(VehicleType(count=vehicles or len(customers), capacity=capacity),) if capacity else (),
        end=options.get("end", "yard" if yards else "open"),
    )


def _minutes(clock: str | None, blank: float) -> float:
    return int(clock[:-3]) * 60 + int(clock[-2:]) if clock else blank
