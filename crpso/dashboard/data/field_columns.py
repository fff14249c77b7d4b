"""A declared field as columns of an editable table: its unit says how it is shown and typed."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from streamlit.column_config import NumberColumn, SelectboxColumn, TextColumn

from crpso.dashboard.data.typed import typed_hours, typed_time, typed_windows, windows_text
from crpso.errors import InputError
from crpso.model import Problem
from crpso.model.fields import REQUIRED, Field, fields_of
from crpso.model.units import format_time
from crpso.views.text import markdown_text

Values = dict[str, Any]
_GEOGRAPHIC_UNITS = {"duration": "min", "distance": "km"}
_AXES = {"y": "Latitude", "x": "Longitude"}


class FieldColumn(NamedTuple):
    """`take` gives the fields that a typed cell sets, given the row's values so far."""

    key: str
    field: Field
    config: Any
    show: Callable[[Any], Any]
    take: Callable[[Any, Values], Values]


def columns_of(kind: type, problem: Problem, measures: Sequence[str]) -> Iterator[FieldColumn]:
    """`measures` are the further loads that get a column each."""
    fields = fields_of(kind)
    for field in fields.values():
        if field.unit == "loads":
            yield from (_further_load(field, measure, problem) for measure in measures)
        elif field.name == "open":
            yield _hours(field, fields["close"], problem.geographic)
        elif field.unit != "other" and field.name != "close":
            yield _plain(field, problem)


def title_of(field: Field, problem: Problem) -> str:
    if field.unit == "coordinate":
        return _AXES[field.name] if problem.geographic else field.label
    if field.unit == "load":
        unit = problem.units.get(field.name if field.name in problem.measures else "demand")
    else:
        unit = _GEOGRAPHIC_UNITS.get(field.unit) if problem.geographic else None
    return f"{field.label} ({unit})" if unit else field.label


def _plain(field: Field, problem: Problem) -> FieldColumn:
    title, clock, hint = title_of(field, problem), problem.geographic, _hint(field)
    show: Callable[[Any], Any]
    read: Callable[[Any], Any]
    if field.unit == "text":
        config, show, read = TextColumn(title, help=hint), str, str.strip
    elif field.unit == "words":
        config, show, read = TextColumn(title, help=hint), lambda words: ", ".join(sorted(words)), str
    elif field.unit == "depot":
        config, show, read = SelectboxColumn(title, help=hint, options=[d.id for d in problem.depots]), str, str
    elif field.unit == "windows":
        example = "08:00-12:00; 14:00-17:00" if clock else "100-160; 300-360"
        config = TextColumn(title, help=f"{field.help}, such as {example}. Empty is any time.")
        show, read = lambda windows: windows_text(windows, clock), lambda text: typed_windows(text, clock)
    elif field.unit == "time" and clock:
        config, show, read = TextColumn(title, help=hint), lambda time: format_time(time, clock), typed_time
    else:
        config, show, read = _number(field, title, clock), float, int if field.unit == "count" else float

    def shown(thing: Any) -> Any:
        value = getattr(thing, field.name)
        return None if value is None or value == math.inf else show(value)

    def take(cell: Any, values: Values) -> Values:
        if cell is not None and str(cell).strip():
            return {field.name: read(cell)}
        if field.default is REQUIRED and not field.limit:
            raise InputError(f"Give its {title.lower()}.")
        return {field.name: math.inf if field.limit else field.default}

    return FieldColumn(field.name, field, config, shown, take)


def _further_load(field: Field, measure: str, problem: Problem) -> FieldColumn:
    unit = problem.units.get(measure, measure)
    title = measure[:1].upper() + measure[1:] + f" ({unit})" * (unit.casefold() != measure.casefold())

    def shown(thing: Any) -> float | None:
        amount = getattr(thing, field.name).get(measure)
        return None if amount == math.inf else amount

    def take(cell: Any, values: Values) -> Values:
        others = {name: amount for name, amount in values.get(field.name, {}).items() if name != measure}
        return {field.name: others | ({} if cell is None else {measure: float(cell)})}

    return FieldColumn(f"load {measure}", field, _number(field, title, problem.geographic), shown, take)


def _hours(opens: Field, closes: Field, clock: bool) -> FieldColumn:
    example = "06:00-22:00" if clock else "0-1000"
    config = TextColumn("Hours", help=f"Such as {example}. {opens.help}. {closes.help}. Empty is any time.")
    return FieldColumn(
        "hours",
        opens,
        config,
        lambda place: windows_text([(place.open, place.close)], clock),
        lambda cell, values: typed_hours(cell or "", clock)._asdict(),
    )


def _number(field: Field, title: str, geographic: bool) -> Any:
    least, most = (bound if math.isfinite(bound) else None for bound in (field.least, field.most))
    form = "%.5f" if field.unit == "coordinate" and geographic else "%g"
    step = 1 if field.unit == "count" else None
    return NumberColumn(title, help=_hint(field), min_value=least, max_value=most, step=step, format=form)


def _hint(field: Field) -> str | None:
    parts = [field.help if field.unit != "coordinate" else "", "Empty is no limit" * field.limit]
    return markdown_text(" ".join(f"{part}." for part in parts if part)) or None
