"""The columns of the stops', the yards' and the fleet's tables, and how a row becomes one of them."""

import math
from dataclasses import replace
from typing import Any

from streamlit.column_config import NumberColumn, TextColumn

from crpso.dashboard.data.editors import Cells, Editor
from crpso.dashboard.data.typed import typed_hours, typed_windows, windows_text
from crpso.errors import InputError
from crpso.model import Customer, Place, Problem, VehicleType, Yard
from crpso.readers.building.assembly import LEAST_SLOTS

MOST_OWN_COLUMNS = 20
_LIMITS = ("capacity", "volume", "max_shift")


def stops_editor(problem: Problem) -> Editor[Customer]:
    clock = problem.geographic
    example = "08:00-12:00; 14:00-17:00" if clock else "100-160; 300-360"
    columns = _place_columns(clock) | {
        "demand": _amount("Demand"),
        "windows": TextColumn("Windows", help=f"When service may start, such as {example}. Empty is any time."),
        "service": _amount("Service (min)" if clock else "Service", "Time at the stop"),
        "volume": _amount("Volume"),
    }
    own = list(dict.fromkeys(title for stop in problem.customers for title in stop.extra))[:MOST_OWN_COLUMNS]
    columns |= {f"own {title}": TextColumn(title, disabled=True) for title in own}
    hidden = ["name"] * all(stop.name in ("", stop.id) for stop in problem.customers)
    if not any(stop.volume for stop in problem.customers) and all(kind.volume == math.inf for kind in problem.fleet):
        hidden.append("volume")

    def cells(stop: Customer) -> Cells:
        shown = {f"own {title}": stop.extra.get(title) for title in own}
        return vars(stop) | shown | {"windows": windows_text(stop.windows, clock)}

    def item(changed: Cells, old: Customer | None) -> Customer:
        values = _place_values(changed, old, problem, "New stop ")
        values |= {name: float(changed[name] or 0) for name in ("demand", "volume", "service") if name in changed}
        if "windows" in changed:
            values["windows"] = typed_windows(changed["windows"] or "", clock)
        return replace(old, **values) if old else Customer(**values)

    return Editor("customers", columns, cells, item, hidden)


def yards_editor(problem: Problem) -> Editor[Yard]:
    clock = problem.geographic
    columns = _place_columns(clock) | {
        "slots": NumberColumn("Slots", min_value=0, step=1, default=LEAST_SLOTS, help="Vehicles that can park here"),
        "hours": TextColumn("Hours", help="When vehicles may arrive, such as 06:00-22:00. Empty is any time."),
    }

    def cells(yard: Yard) -> Cells:
        return vars(yard) | {"hours": windows_text([(yard.open, yard.close)], clock)}

    def item(changed: Cells, old: Yard | None) -> Yard:
        values = _place_values(changed, old, problem, "New yard ")
        if "slots" in changed or old is None:
            values["slots"] = _given(changed, "slots", "its number of slots")
        if "hours" in changed:
            values["open"], values["close"] = typed_hours(changed["hours"] or "", clock)
        return replace(old, **values) if old else Yard(**values)

    return Editor("yards", columns, cells, item)


def fleet_editor(problem: Problem) -> Editor[VehicleType]:
    shift, distance = ("Shift (min)", "kilometres") if problem.geographic else ("Shift", "distance")
    columns = {
        "name": TextColumn("Vehicle type"),
        "count": NumberColumn("Count", min_value=0, step=1, default=1),
        "capacity": _amount("Capacity", "In the unit of the stops' demand. Empty is no limit."),
        "volume": _amount("Volume", "In the unit of the stops' volume. Empty is no limit."),
        "fixed_cost": _amount("Fixed cost", f"What using one such vehicle costs, counted as {distance}"),
        "max_shift": _amount(shift, "The longest shift, from leaving the depot to parking. Empty is no limit."),
        "max_stops": NumberColumn("Most stops", min_value=1, step=1, help="Empty is no limit."),
    }

    def cells(kind: VehicleType) -> Cells:
        return vars(kind) | {name: None for name in _LIMITS if getattr(kind, name) == math.inf}

    def item(changed: Cells, old: VehicleType | None) -> VehicleType:
        values = {
            name: math.inf if changed[name] is None else float(changed[name]) for name in _LIMITS if name in changed
        }
        others: dict[str, Any] = {
            "name": (changed.get("name") or "").strip() or "Vehicle",
            "fixed_cost": float(changed.get("fixed_cost") or 0),
            "max_stops": None if changed.get("max_stops") is None else int(changed["max_stops"]),
        }
        others = {name: value for name, value in others.items() if name in changed} | values
        if "count" in changed or old is None:
            others["count"] = _given(changed, "count", "the number of such vehicles")
        if old is None:
            others["capacity"] = float(_given(changed, "capacity", "its capacity"))
        return replace(old, **others) if old else VehicleType(**others)

    return Editor("fleet", columns, cells, item)


def _place_columns(geographic: bool) -> dict[str, Any]:
    x, y = (NumberColumn(title, format="%.5f" if geographic else "%g") for title in _axes(geographic))
    return {"id": TextColumn("Id"), "name": TextColumn("Name")} | ({"y": y, "x": x} if geographic else {"x": x, "y": y})


def _axes(geographic: bool) -> tuple[str, str]:
    return ("Longitude", "Latitude") if geographic else ("x", "y")


def _amount(title: str, hint: str | None = None) -> Any:
    return NumberColumn(title, min_value=0, format="%g", help=hint)


def _place_values(changed: Cells, old: Place | None, problem: Problem, prefix: str) -> dict[str, Any]:
    values: dict[str, Any] = {name: (changed[name] or "").strip() for name in ("id", "name") if name in changed}
    if old is None and not values.get("id"):
        values["id"] = values.get("name") or f"{prefix}{changed['row']}"
    for axis, title in zip("xy", _axes(problem.geographic), strict=True):
        if axis in changed or old is None:
            values[axis] = float(_given(changed, axis, f"its {title.lower()}"))
    return values


def _given(changed: Cells, name: str, what: str) -> Any:
    if changed.get(name) is None:
        raise InputError(f"Give {what}.")
    return changed[name]
