"""What a column's values look like."""

import re
from collections.abc import Callable

from crpso.readers.columns.column_roles import SURE
from crpso.readers.columns.table import Column
from crpso.readers.columns.vocabulary import NO, YES
from crpso.readers.columns.words import meanings_of, unaccented
from crpso.readers.formats.cells import Exact
from crpso.readers.values.numbers import parse_number, split_unit
from crpso.readers.values.positions import parse_angle, parse_pair
from crpso.readers.values.times import is_any_time, is_date, parse_duration, parse_moment, parse_spans

_KIND_WORDS = {
    "depot": "depot",
    "yard": "yard",
    "customer": "customer",
    "delivery": "customer",
    "service": "customer",
    "origin": "pickup",
}
_DEPOT_ALONE = {"start", "origin", "origine", "origen", "origem", "source", "base", "depart", "inicio", "salida"}


def kind_of(cell: str) -> str | None:
    """What a cell of the type column says: depot, yard, customer or pickup."""
    if unaccented(cell) in _DEPOT_ALONE or unaccented(cell).startswith(("distribution cent", "centro de distrib")):
        return "depot"
    if unaccented(cell) in ("restaurant", "garage", "park", "parc", "parque", "hof", "cd"):
        return None  # as likely a customer's trade
    kinds = {_KIND_WORDS[meaning] for meaning in meanings_of(cell) if meaning in _KIND_WORDS}
    return next((kind for kind in ("yard", "depot", "pickup", "customer") if kind in kinds), None)


def is_flag(column: Column) -> bool:
    return bool(column.sample) and all(unaccented(cell) in YES | NO for cell in column.sample)


def fits(role: str, column: Column, score: float) -> bool:
    """A plain header is believed unless no value is near, so that damaged cells are reported, not passed over."""
    role, sample = role.removesuffix("2"), column.sample
    if role == "type":
        if is_flag(column):
            return bool({"depot", "yard"} & set(meanings_of(column.header)))
        return score > 6 and any(kind_of(cell) for cell in set(column.cells))
    if role in ("id", "name") and set(meanings_of(column.header)) & {"depot", "yard"} and score < SURE - 1:
        return not is_flag(column) and len(set(sample)) == len(sample)
    if role == "name":
        return score > 8 or _share(column, _is_amount) < 0.5
    if role == "id":
        return bool(sample) and len(set(sample)) > len(sample) / (4 if score >= SURE else 2)
    if not sample:
        return score >= SURE - 1 and role not in ("position", "window")
    if role in ("open", "close") and (holds_ranges(column) or _share(column, is_date) > 0.5):
        return False
    if role == "window" and not holds_ranges(column):
        return score >= SURE and _share(column, _is_range) > 0
    if role == "position":
        return _share(column, parse_pair) > (0 if score >= SURE else 0.5)
    return _share(column, _TESTS[role]) >= 0.6 or (score >= SURE - 1 and _share(column, _has_digit) > 0)


def holds_ranges(column: Column) -> bool:
    return _share(column, _is_range) > 0.5


def holds_clock_ranges(column: Column) -> bool:
    return (
        _share(column, lambda cell: _is_range(cell) and re.search(r"\d(:\d\d| ?[ap]\.?m| ?h| ?uhr)", cell.lower()))
        > 0.8
    )


def holds_clock_times(column: Column) -> bool:
    return _share(column, lambda cell: (moment := parse_moment(cell)) and not moment.bare) > 0.8


def holds_numbers(column: Column) -> bool:
    return _share(column, _is_amount) > 0.8


def holds_degrees(column: Column) -> bool:
    """Fine decimals that all lie in one region of the Earth."""
    angles = [angle for cell in column.sample if (angle := parse_angle(cell))]
    values = sorted(angle.value for angle in angles)
    if not angles or len(angles) < 0.9 * len(column.sample) or max(map(abs, values)) > 180:
        return False
    spread = values[len(values) * 9 // 10] - values[len(values) // 10]
    return spread < 12 and _share(column, lambda cell: re.search(r"[.,]\d{3}|[°º]", cell)) > 0.6


def holds_positions(column: Column) -> bool:
    return _share(column, lambda cell: len(re.findall(r"[.,]\d{3}|[°º]", cell)) >= 2 and parse_pair(cell)) > 0.8


def holds_kinds(column: Column) -> bool:
    values = {cell for cell in column.cells if cell}
    kinds = {kind_of(cell) for cell in values} if len(values) <= 4 else {None}
    return None not in kinds and len(kinds) > 1 and not any(map(_has_digit, values - {"3PL", "3pl"}))


def _share(column: Column, test: Callable[[str], object]) -> float:
    return sum(bool(test(cell)) for cell in column.sample) / max(1, len(column.sample))


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


def _is_amount(cell: str) -> bool:
    return parse_number(split_unit(cell)[0]) is not None


def _is_range(cell: str) -> bool:
    return not isinstance(cell, Exact) and not parse_moment(cell) and not is_date(cell) and bool(parse_spans(cell))


def _is_time(cell: str) -> bool:
    return bool(parse_moment(cell)) or is_any_time(cell)


_TESTS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(["latitude", "longitude"], parse_angle),
    **dict.fromkeys(["x", "y"], lambda cell: _is_amount(cell) or parse_angle(cell)),
    **dict.fromkeys(["demand", "volume", "slots", "capacity", "vehicles"], _is_amount),
    **dict.fromkeys(["open", "close"], _is_time),
    "service": lambda cell: _is_amount(cell) or parse_duration(cell) is not None,
    "window": _is_range,
}
