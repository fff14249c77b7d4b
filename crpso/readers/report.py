"""What reading has to tell: notes on what was assumed, and the cells that cannot be used.

A sentence names the flag that overrules it in brackets, such as (--swap), which the dashboard leaves out.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from crpso.errors import InputError
from crpso.readers.questions import Question

MOST_CELLS_SHOWN = 30


class BadCell(NamedTuple):
    """`column` counts from 1, and is 0 where the whole row is at fault."""

    row: int
    column: int
    header: str
    value: str
    problem: str

    def __str__(self) -> str:
        if not self.column:
            return f"Row {self.row} {self.problem}."
        cell = quoted(self.value) if self.value else "the cell"
        return f"Row {self.row}, column {quoted(self.header)}: {cell} {self.problem}."


class BadCellsError(InputError):
    """All the cells of one table that cannot be used."""

    def __init__(self, cells: Iterable[BadCell]) -> None:
        self.cells = sorted(set(cells))
        lines = [str(cell) for cell in self.cells[:MOST_CELLS_SHOWN]]
        if rest := self.cells[MOST_CELLS_SHOWN:]:
            lines.append(f"{len(rest):,} more are in {rows_named(sorted({cell.row for cell in rest}), 20)}.")
        if len(self.cells) > 1:
            lines.insert(0, f"{len(self.cells):,} cells cannot be read. Correct them, or leave their rows out:")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type, tuple[list[BadCell]]]:
        return type(self), (self.cells,)


class ColumnsNeededError(InputError):
    """The table was found, but the user must say which column is which."""


@dataclass
class Report:
    notes: list[str] = field(default_factory=list)
    bad_cells: list[BadCell] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    def ask(self, question: Question) -> None:
        self.note(question.note)
        self.questions.append(question)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def raise_bad_cells(self) -> None:
        if self.bad_cells:
            raise BadCellsError(self.bad_cells)


def quoted(text: str, longest: int = 60) -> str:
    text = " ".join(text[: 4 * longest].split())
    return f"“{text if len(text) <= longest else text[: longest - 1] + '…'}”"


def listed(items: Sequence[object], most: int = 6) -> str:
    """A, B and C; or A, B and 7 more."""
    shown = [str(item) for item in items[:most]]
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def rows_named(numbers: Sequence[int], most: int = 6) -> str:
    return f"row{'s' * (len(numbers) > 1)} {listed(numbers, most)}"


def without_flags(text: str) -> str:
    return re.sub(r" \(--[a-z][^()]*\)", "", text)
