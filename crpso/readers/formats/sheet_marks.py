"""What a sheet shows beyond its values. Calamine reads those, but gives an error cell as empty and omits the rest."""

import re
from dataclasses import dataclass, field

from crpso.errors import InputError

Cell = tuple[int, int]  # row and column, from 1

NEVER_CALCULATED = "#FORMULA!"
ROOMY_CELLS = 3_000_000
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|([0#])|([-/ :()])|_.|\[[^\]]*\]|(.)')
_UNIT = re.compile(r'[#0,. ]+(?:\\ )?" ?(kg|g|t|lbs?|m3|m³|l|min|h|km|m)"')


@dataclass
class SheetMarks:
    """`texts` take the place of values. `formats` holds only the number formats that can change a cell's meaning."""

    texts: dict[Cell, str] = field(default_factory=dict)
    formats: dict[Cell, str] = field(default_factory=dict)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    cells: int = 0
    height: int = 0
    width: int = 0

    def count(self, row: int, column: int, cells: int = 1) -> None:
        self.cells += cells
        self.height, self.width = max(self.height, row), max(self.width, column)

    def require_compact(self) -> None:
        """A sheet is loaded as one rectangle, so one stray cell in a far corner could take all memory."""
        if self.height * self.width > max(ROOMY_CELLS, min(4 * self.cells, 2 * ROOMY_CELLS)):
            raise InputError(
                f"A sheet has cells, perhaps empty ones, as far out as column {column_letters(self.width)} and row "
                f"{self.height:,}. Delete the stray cells, or copy the stops to a new workbook."
            )


def column_letters(column: int) -> str:
    return column_letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column > 0 else ""


def changes_meaning(number_format: str) -> bool:
    return shown(1, number_format) is not None


def shown(number: float, number_format: str) -> str | None:
    """The cell's text where the format makes a code of it (0003, K-17) or gives its unit. Nothing is ever rounded."""
    positive = number_format.split(";")[0]
    if unit := _UNIT.fullmatch(positive):
        return f"{number:.15g} {unit[1]}"
    parts = [match.groups("") for match in _LITERAL.finditer(positive)]
    if any(other for *_, other in parts) or number % 1 or not 0 <= number < 1e18:
        return None
    places = [at for at, part in enumerate(parts) if part[2]]
    pieces = [quoted + escaped + plain for quoted, escaped, _, plain, _ in parts]
    zeros = sum(part[2] == "0" for part in parts)
    if not places or (zeros < 2 and not re.fullmatch(r"[^\W\d]+[-/]?", "".join(pieces[: places[0]]))):
        return None
    digits = list(f"{int(number):0{zeros}}")
    for at in reversed(places):
        pieces[at] = digits.pop() if digits else ""
    pieces[places[0]] = "".join(digits) + pieces[places[0]]
    return "".join(pieces).strip()
