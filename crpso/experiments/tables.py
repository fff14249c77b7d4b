"""Rows of results as text."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any

from crpso.exports.flat_csv import as_text


def markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The first column is aligned left, and the others right."""
    cells = [[cell.replace("|", r"\|") for cell in row] for row in (header, *rows)]
    first, *widths = (max(3, *map(len, column)) for column in zip(*cells, strict=True))
    cells.insert(1, ["-" * first, *("-" * (width - 1) + ":" for width in widths)])
    lines = ([name.ljust(first), *map(str.rjust, rest, widths)] for name, *rest in cells)
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def csv_table(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """Rows that share their keys, in which no text can pass for a formula."""
    text = io.StringIO()
    csv.writer(text).writerows([*map(list, rows[:1]), *(map(as_text, row.values()) for row in rows)])
    return text.getvalue().encode("utf-8-sig", "replace")
