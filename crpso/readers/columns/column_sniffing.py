"""What a column's values look like."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import accumulate

from crpso.readers.columns.column_roles import SURE
from crpso.readers.columns.row_kinds import kind_mentioned, kind_of
from crpso.readers.columns.table import Column
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.formats.cells import Exact, is_blank
from crpso.readers.values.cell_words import is_left_out, parse_flag, parse_level, parse_rank
from crpso.readers.values.numbers import parse_number, split_unit, without_currency
from crpso.readers.values.positions import parse_angle, parse_pair
from crpso.readers.values.times import is_any_time, is_date, parse_duration, parse_moment, parse_spans

_ALSO_A_PROVINCE = {"state", "estado"}


def is_flag(column: Column) -> bool:
    return bool(column.sample) and all(parse_flag(cell) is not None for cell in column.sample)


def fits(role: str, column: Column, score: float) -> bool:
    """A plain header is believed unless no value is near, so that damaged cells are reported, not passed over."""
    role, sample = role.removesuffix("2"), column.sample
    if holds_errors(column) and role not in ("id", "name", "type", "is_depot"):
        return score >= SURE - 2
    if role in _RULE_TESTS:
        return bool(sample) and _RULE_TESTS[role](column)
    if role == "type":
        if is_flag(column):
            return "yard" in meanings_of(column.header)
        return score > 6 and any(kind_of(cell) or kind_mentioned(cell) for cell in set(column.cells))
    if role in ("id", "name") and set(meanings_of(column.header)) & {"depot", "yard"} and score < SURE - 1:
        return not is_flag(column) and len(set(sample)) == len(sample)
    if role == "capacity" and column.header == "CAP" and all(len(cell) == 5 for cell in sample):
        return False  # an Italian postcode
    if role == "name":
        return score > 8.5 or _share(column, _is_amount) < 0.5
    if role == "id":
        return bool(sample) and len(set(sample)) > len(sample) / (4 if score >= SURE else 2)
    if not sample:
        return score >= SURE - 1 and role not in ("position", "window")
    if role in ("open", "close") and (holds_ranges(column) or _share(column, is_date) > 0.5):
        return False
    if role in ("open", "close") and score < SURE - 0.5 and _share(column, re.compile(r"[^\W\d]{4}").search) > 0.5:
        return holds_times(column)  # Deliver to, over addresses
    if role == "window" and not holds_ranges(column):
        return score >= SURE and _share(column, _is_range) > 0
    if role == "position":
        return _share(column, parse_pair) > (0 if score >= SURE else 0.5)
    return _share(column, _TESTS[role]) >= 0.6 or (score >= SURE - 1 and is_damaged(column))


def holds_errors(column: Column) -> bool:
    """Nothing but a spreadsheet's errors, such as #REF!."""
    return _share(column, lambda cell: re.fullmatch(r"#[A-Z/0]+[!?]?", cell)) == 1


def is_damaged(column: Column) -> bool:
    """Digits, or a spreadsheet's errors, that may have been the values."""
    return _share(column, lambda cell: _has_digit(cell) or cell.startswith(("#", "="))) > 0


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


def holds_amounts(column: Column) -> bool:
    """Loosely, so that a few damaged cells are reported, and do not hide the column."""
    return _share(column, lambda cell: _is_amount(cell) or cell.startswith("#")) >= 0.5


def holds_durations(column: Column) -> bool:
    return _share(column, _TESTS["service"]) >= 0.6


def holds_money(column: Column) -> bool:
    return _share(column, lambda cell: _is_amount(without_currency(cell)) or cell.startswith("#")) >= 0.5


def holds_times(column: Column) -> bool:
    return _share(column, lambda cell: _is_time(cell) or cell.startswith("#")) >= 0.5


def holds_timestamps(column: Column) -> bool:
    """People promise round times. Times such as 08:14 and 09:37 are a record of what happened."""
    moments = [moment for cell in column.sample if (moment := parse_moment(cell)) and not moment.bare]
    return sum(moment.value % 5 not in (0, 4) for moment in moments) > len(column.sample) / 3


def holds_statuses(column: Column) -> bool:
    return _share(column, lambda cell: len(cell) > 2 and is_left_out(cell) is not None) > 0.5


def is_running_total(column: Column, columns: Sequence[Column]) -> bool:
    """Whether each of its first values is the sum of another column so far."""

    def numbers(cells: list[str]) -> list[float]:
        return [parse_number(split_unit(cell)[0]) or 0.0 for cell in cells[:12]]

    totals = numbers(column.cells)
    if len(set(totals) - {0}) < 3 or totals != sorted(totals):
        return False
    parts = (numbers(other.cells) for other in columns if other is not column)
    return any(len(set(own) - {0}) > 1 and all(map(math.isclose, accumulate(own), totals)) for own in parts)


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


def _or_plainly(role: str, test: Callable[[Column], bool]) -> Callable[[Column], bool]:
    return lambda column: test(column) or (column.header.lower() == role and is_damaged(column))


def _is_priority(cell: str) -> bool:
    return bool(parse_level(cell)) or parse_rank(cell) is not None or parse_flag(cell) is not None


def _holds_depots(column: Column) -> bool:
    """In a list of depots, the depot's id is the row's own: it is never repeated or left empty."""
    own = {"id", "name"} & set(meanings_of(column.header)) or column.number == 1
    repeats = len(set(column.cells)) < len(column.cells) or any(map(is_blank, column.cells))
    return (repeats or not own) and not holds_clock_times(column) and not holds_positions(column)


_RULE_TESTS: dict[str, Callable[[Column], bool]] = {
    "pickup": lambda column: not holds_clock_times(column) and _or_plainly("pickup", holds_amounts)(column),
    "ready": _or_plainly("ready", holds_times),
    "priority": _or_plainly("priority", lambda column: _share(column, _is_priority) >= 0.5),
    "penalty": _or_plainly("penalty", holds_money),
    "skills": lambda column: True,
    "status": lambda column: holds_statuses(column) or not _ALSO_A_PROVINCE & set(words_of(column.header)),
    "depot": _holds_depots,
    "is_depot": is_flag,
}
