"""The tables of stops, depots, yards and vehicle types. Their columns come from the model's declared fields."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from streamlit.column_config import TextColumn

from crpso.dashboard.data.editors import Cells, Editor
from crpso.dashboard.data.field_columns import FieldColumn, Values, columns_of, title_of
from crpso.errors import InputError
from crpso.model import Customer, Depot, Place, Problem, VehicleType, Yard
from crpso.model.fields import REQUIRED, Field, fields_of, in_use
from crpso.readers.building.assembly import LEAST_SLOTS

MOST_OWN_COLUMNS = 20
_LOAD = "load "
_FOR_A_NEW_ROW = {"count": 1, "slots": LEAST_SLOTS}


def stops_editor(problem: Problem, added: Collection[str] = ()) -> Editor[Customer]:
    """`added` are the keys of columns that the planner has asked for, here or in the fleet's table."""
    editor = _editor("customers", Customer, problem, added)
    own = list(dict.fromkeys(title for stop in problem.customers for title in stop.extra))[:MOST_OWN_COLUMNS]
    unneeded = {"name"} if all(stop.name in ("", stop.id) for stop in problem.customers) else set()
    if "volume" not in added and not in_use([*problem.customers, *problem.fleet], "volume"):
        unneeded.add("volume")
    return replace(
        editor,
        columns={**editor.columns, **{f"own {title}": TextColumn(title, disabled=True) for title in own}},
        cells=lambda stop: editor.cells(stop) | {f"own {title}": stop.extra.get(title) for title in own},
        hidden={*editor.hidden, *unneeded},
    )


def depots_editor(problem: Problem) -> Editor[Depot]:
    return _editor("depots", Depot, problem)


def yards_editor(problem: Problem) -> Editor[Yard]:
    return _editor("yards", Yard, problem)


def fleet_editor(problem: Problem, added: Collection[str] = ()) -> Editor[VehicleType]:
    return _editor("fleet", VehicleType, problem, added)


def addable(kind: type, editor: Editor[Any]) -> list[Field]:
    """The fields that are out of sight. Those that only complete another, as Break from does, come with it."""
    hidden = [field for field in fields_of(kind).values() if field.name in editor.hidden and field.name != "name"]
    return [field for field in hidden if _leader(kind, field) is field]


def load_column(measure: str) -> str:
    return _LOAD + " ".join(measure.lower().split())


def _editor(part: str, kind: type, problem: Problem, added: Collection[str] = ()) -> Editor[Any]:
    columns = {column.key: column for column in columns_of(kind, problem, _measures(problem, added))}
    rules = {column.field.name for column in columns.values() if column.field.since > 1}
    used = {name for name in rules if name in added or _is_used(name, part, problem)}
    groups = {_leader(kind, fields_of(kind)[name]).name for name in used} | {"loads"}
    hidden = {name for name in rules if _leader(kind, fields_of(kind)[name]).name not in groups}

    def item(changed: Cells, old: Any) -> Any:
        values: Values = dict(vars(old)) if old else {}
        if old is None:
            changed = _FOR_A_NEW_ROW | _new_id(kind, changed) | {k: v for k, v in changed.items() if v is not None}
        for column in columns.values():
            if column.key in changed:
                values |= column.take(changed[column.key], values)
            elif old is None and column.field.default is REQUIRED:
                raise InputError(f"Give its {title_of(column.field, problem).lower()}.")
        return kind(**values)

    order = sorted(columns.values(), key=lambda column: _place_in_table(kind, column, problem, added))
    shown = [column for column in order if column.key not in hidden]
    configs = {column.key: column.config for column in order}
    return Editor(part, configs, lambda thing: {column.key: column.show(thing) for column in shown}, item, hidden)


def _measures(problem: Problem, added: Collection[str]) -> Sequence[str]:
    asked = (key.removeprefix(_LOAD) for key in added if key.startswith(_LOAD))
    return list(dict.fromkeys([*problem.measures[2:], *(name for k in problem.fleet for name in k.loads), *asked]))


def _is_used(name: str, part: str, problem: Problem) -> bool:
    """A field that stops and vehicles share, such as skills, shows in both tables once either uses it."""
    if name == "depot" and problem.other_depots:
        return True
    parts = ("customers", "fleet") if name in fields_of(Customer).keys() & fields_of(VehicleType).keys() else (part,)
    return any(in_use(getattr(problem, each), name) for each in parts)


def _leader(kind: type, field: Field) -> Field:
    leaders = (other for other in fields_of(kind).values() if field.label.startswith(f"{other.label} "))
    return next(leaders, field)


def _new_id(kind: type, changed: Cells) -> Cells:
    if not issubclass(kind, Place):
        return {}
    return {"id": changed.get("name") or f"New {'stop' if kind is Customer else kind.kind} {changed['row']}"}


def _place_in_table(kind: type, column: FieldColumn, problem: Problem, added: Collection[str]) -> int:
    """Names come first, and then what was just added, which would otherwise be out of sight on the right."""
    field = column.field
    if field.unit == "text":
        return 0
    if column.key in added or _leader(kind, field).name in added:
        return 1
    if field.unit == "coordinate":
        return 2 if field.name == ("y" if problem.geographic else "x") else 3
    return 4 if field.name == "count" or (field.unit in ("load", "loads")) else 5 if field.unit == "windows" else 6
