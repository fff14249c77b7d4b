"""A column of priorities as the model's numbers, where higher is more urgent and 0 is normal."""

from crpso.model.units import format_amount
from crpso.readers.columns.table import Column
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import UrgentEnd
from crpso.readers.questions import Choice, Question
from crpso.readers.report import Report, quoted
from crpso.readers.values.cell_words import LEVELS, parse_flag, parse_level, parse_rank
from crpso.readers.values.numbers import LARGEST

_NORMAL_RANK = 2  # fixed, so that a file of late orders is on the same scale as the day's list
_MOST_RANKS = 10


def priorities_of(column: Column, urgent: UrgentEnd | None, report: Report) -> list[float]:
    cells = [cell for cell in dict.fromkeys(column.cells) if not is_blank(cell)]
    levels = {cell: level for cell in cells if (level := parse_level(cell))}
    ranks = {cell: rank for cell in cells if cell not in levels and (rank := parse_rank(cell)) is not None}
    ranks = {cell: rank for cell, rank in ranks.items() if abs(rank) <= LARGEST}
    most = LEVELS["urgent" if "high" in levels.values() else "high"]
    found = {cell: float(flag) for cell in cells if (flag := parse_flag(cell)) is not None}
    found |= {cell: min(most, LEVELS[level]) for cell, level in levels.items()}
    if ranks:
        end = urgent or _likely_end(ranks)
        found |= {cell: rank if end == "highest" else _NORMAL_RANK - rank for cell, rank in ranks.items()}
        _tell(column, ranks, end, urgent is None, report)
    for index, cell in enumerate(column.cells):
        if cell not in found and not is_blank(cell):
            report.bad_cells.append(column.bad(index, "is not a priority. Write high, normal, low or a number"))
    return [found.get(cell, 0.0) for cell in column.cells]


def _likely_end(ranks: dict[str, float]) -> UrgentEnd:
    """1, 2, 3 and P0, P1 are places in a queue. Numbers that reach 0, or far beyond 10, are scores."""
    is_lettered = any(cell[0].isalpha() for cell in ranks)
    are_places = min(ranks.values()) >= 1 and max(ranks.values()) <= _MOST_RANKS
    return "lowest" if is_lettered or are_places else "highest"


def _tell(column: Column, ranks: dict[str, float], end: UrgentEnd, guessed: bool, report: Report) -> None:
    other: UrgentEnd = "lowest" if end == "highest" else "highest"
    first = (max if end == "highest" else min)(ranks, key=ranks.__getitem__)
    empty = format_amount(0 if end == "highest" else _NORMAL_RANK)
    note = (
        f"In {quoted(column.title)}, the {end} number is the most urgent, so {quoted(first)} comes first, "
        f"and an empty cell counts as {empty} (--urgent {other})."
    )
    choices = tuple(Choice(f"The {which} number is urgent", {"urgent": which}) for which in (end, other))
    if guessed:
        report.ask(Question("urgent", note, choices, column.title, column.first_values))
    else:
        report.note(note)
