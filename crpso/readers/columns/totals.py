"""Tells a row of totals from a customer called Dim Sum."""

import math
import re
from functools import lru_cache

from crpso.readers.columns.column_roles import POSITION_ROLES, address_role, roles_of
from crpso.readers.columns.words import UNKNOWN, terms_of
from crpso.readers.formats.cells import Row, is_blank
from crpso.readers.values.cell_words import is_whole
from crpso.readers.values.numbers import parse_decimal, parse_number, split_unit

_PLACING = {role for form in POSITION_ROLES for role in form}


def is_total(row: Row, header: Row | None, above: list[Row]) -> bool:
    """A row with a position or an address never is, unless the positions `above` were added up too."""
    if header is None:
        return False
    places = _placing_columns(tuple(header.cells))
    label, *rest = row.filled
    at = row.cells.index(label)
    if any(index != at and index < len(row.cells) and not is_blank(row.cells[index]) for index in places):
        is_named = len(above) > 1 and len(label) < 20 and label[-1:] not in "0123456789" and is_whole(label, "total")
        return is_named and all(_is_sum(row, above, index) for index in places)
    if not places and sum(bool(re.search(r"[.,]\d{3}", cell)) for cell in rest) > 1:
        return False  # degrees, under headers that we do not know
    terms = terms_of(label)
    others = [term for term in terms if not is_whole(term.word, "total") and not term.word.isdigit()]
    if is_whole(label, "total") or (len(others) < len(terms) and not others and label[0].isalpha()):
        return True
    if not any(is_whole(term.word, "total") for term in terms):
        return False
    only_amounts = all(parse_number(split_unit(cell)[0]) is not None or is_blank(cell) for cell in rest)
    return only_amounts and (bool(places) or all(term.meaning != UNKNOWN for term in others))


def _is_sum(row: Row, above: list[Row], index: int) -> bool:
    total, *parts = (parse_decimal("".join(other.cells[index : index + 1])) or 0.0 for other in (row, *above))
    return math.isclose(total, sum(parts), rel_tol=1e-4)


@lru_cache(maxsize=16)
def _placing_columns(headers: tuple[str, ...]) -> tuple[int, ...]:
    return tuple(
        index
        for index, header in enumerate(headers)
        if _PLACING & roles_of(header).keys() or address_role(header) == "address"
    )
