"""What a cell of the type column says that its row is."""

from functools import lru_cache

from crpso.readers.columns.column_roles import STOP_WORDS
from crpso.readers.columns.words import terms_of
from crpso.readers.values.cell_words import is_whole

_KINDS = {"yard": "yard", "depot": "depot", "pickup": "pickup", **dict.fromkeys([*STOP_WORDS, "service"], "customer")}
_NEUTRAL = {"filler", "per", "second", "third", "base", "origin", "open", "close", "vehicle", "position"}


@lru_cache(maxsize=4096)
def kind_of(cell: str) -> str | None:
    """Depot, yard, customer or pickup. A timber yard and a collection point are trades, and so none of them."""
    if is_whole(cell, "depot"):
        return "depot"
    said = {term.meaning for term in terms_of(cell) if not term.word.isdigit()} - _NEUTRAL
    if is_whole(cell, "trade") or not said <= _KINDS.keys():
        return None
    if "pickup" in said:
        return "pickup" if said <= {"pickup", "order", "stop"} else "customer" if "delivery" in said else None
    return next((kind for kind in ("yard", "depot", "customer") if kind in map(_KINDS.get, said)), None)


def kind_mentioned(cell: str) -> str | None:
    """Depot or yard, whatever else the cell says, as in Northern depot. Only a row without a load can be one."""
    said = {term.meaning for term in terms_of(cell)}
    mentioned = next((kind for kind in ("yard", "depot") if kind in said), None)
    return "depot" if is_whole(cell, "depot") else None if is_whole(cell, "trade") else mentioned
