"""Text to rows: finds the separator, and splits."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from crpso.errors import InputError
from crpso.readers.columns.column_roles import has_position, roles_of
from crpso.readers.formats.cells import MOST_ROWS, SPACES, Grid, rows_from

_SAMPLE_LINES = 80
_SAMPLE_WIDTH = 4_000
_NUMBER = re.compile(r"\s*[-+]?\d+([.,]\d*)?([eE][-+]?\d+)?\s*")
_QUOTED = re.compile(r'"[^"]*"')
_GAP = re.compile(r"\s{2,}|\t")


def split_text(text: str, most_rows: int = MOST_ROWS) -> Grid:
    declared = re.match(r'"?sep=([^\n"])"?[,;\t ]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    sample = list(islice((line[:_SAMPLE_WIDTH] for line in io.StringIO(text) if line.strip()), _SAMPLE_LINES))
    separator = declared[1] if declared else _separator(sample)
    rows = _at_spaces(text, _in_aligned_columns(sample)) if separator == SPACES else _at_separator(text, separator)
    return Grid(rows_from(rows, most_rows), separator=separator)


def split_row(line: str, separator: str) -> list[str]:
    rows = rows_from(_at_spaces(line, False) if separator == SPACES else _at_separator(line, separator))
    return rows[0].cells if rows else []


def _separator(sample: list[str]) -> str:
    bare = [_QUOTED.sub("q", line) for line in sample if not line.startswith("#")]
    lines = [line for line in bare if re.search(r"\d", line)] or bare
    lines = lines[len(lines) // 3 :]  # titles come first

    def numbers_a_line(separator: str | None) -> float:
        return sum(bool(_NUMBER.fullmatch(cell)) for line in lines for cell in line.split(separator)) / len(lines)

    found = [mark for mark in "\t;|," if lines and sum(mark in line for line in lines) >= len(lines) / 2]
    if not found:
        found = [mark for mark in "\t;|," if bare and mark in bare[0] and len(_GAP.split(bare[0].strip())) < 3]
        return found[0] if found and (not lines or numbers_a_line(None) < 2) else SPACES
    by_header = [mark for mark in found if any(_is_header(line.split(mark)) for line in sample[:20])]
    best = (by_header or found)[0]
    if not by_header and "," in found and numbers_a_line(",") >= numbers_a_line(best) + 1.5:
        best = ","
    if best == "," and not any("," in line and not re.search(r"\d,\d", line) for line in bare):
        # Only decimal commas, as in 1 52,1 5,2.
        return SPACES if numbers_a_line(None) >= max(2, numbers_a_line(",") + 0.5) else best
    return SPACES if best == "\t" and _tabs_only_pad(bare) else best


def _is_header(cells: list[str]) -> bool:
    roles = [roles_of(cell.strip().strip('"')) for cell in cells[:200]]
    return sum(map(bool, roles)) > 1 and has_position({role for scores in roles for role in scores})


def _tabs_only_pad(lines: list[str]) -> bool:
    """Rows of numbers alone, lined up with any mixture of tabs and spaces, under no header that the tabs fit."""
    numeric = [line for line in lines if all(map(_NUMBER.fullmatch, line.split()))]
    if len(numeric) < len(lines) / 4 or not numeric:
        return False
    rows = numeric[len(numeric) // 2 :]
    tabs = Counter(line.count("\t") for line in rows).most_common(1)[0][0]
    if len({len(line.split()) for line in rows}) > 1:
        return False
    return not any(line.count("\t") >= tabs and "\t\t" not in line for line in set(lines) - set(numeric))


def _in_aligned_columns(sample: list[str]) -> bool:
    """Whether wide gaps part the cells, so that a name may hold a single space."""
    rows = [_GAP.split(line.strip()) for line in sample]
    widths = {len(cells) for cells in rows[len(rows) // 3 :]}
    data = [cells for cells in rows if len(cells) in widths and any(map(_NUMBER.fullmatch, cells))]
    return len(widths) == 1 and min(widths) >= 3 and any(re.search(r"[^\W\d] \S", c) for cells in data for c in cells)


def _at_spaces(text: str, aligned: bool) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(io.StringIO(text), 1):
        if aligned:
            yield number, _GAP.split(line.strip())
        else:
            yield number, [quoted or plain for quoted, plain in re.findall(r'"([^"]*)"|(\S+)', line)]


def _at_separator(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Rows are counted as a spreadsheet shows them: a cell with several lines is still in one row."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = lines = 0
    try:
        for number, cells in enumerate(reader, 1):
            lines = reader.line_num
            yield number, cells
    except (csv.Error, ValueError):
        if next(islice(io.StringIO(text), lines, None), "").count('"') % 2:
            raise InputError(
                f"Row {number + 1} opens a quotation mark that is never closed. Close or remove it."
            ) from None
        raise InputError(
            f"Row {number + 1} has a cell of more than {csv.field_size_limit():,} characters. Shorten or remove it."
        ) from None
