"""The sheets of an .xlsx, .xls or .ods workbook as rows of text, as their cells show them."""

import datetime as dt
import io
import zipfile
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from crpso.errors import InputError
from crpso.readers.columns.headers import find_header
from crpso.readers.formats.cells import MOST_ROWS, Grid, exact, rows_from
from crpso.readers.formats.delimited import split_text
from crpso.readers.formats.ods_marks import ods_marks
from crpso.readers.formats.sheet_marks import NEVER_CALCULATED, SheetMarks, column_letters, shown
from crpso.readers.formats.xlsx_marks import xlsb_extent, xlsx_marks
from crpso.readers.report import listed, rows_named

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UNSEEN = "In an .xlsb file, a cell with an error counts as empty and hidden rows go unnoticed. Prefer .xlsx."


def is_workbook(content: bytes) -> bool:
    return content.startswith(_SIGNATURES)


def sheets_of(content: bytes, most_bytes: int, most_rows: int = MOST_ROWS) -> list[Grid]:
    try:
        marks = _marks(content, most_bytes)
        for sheet_marks in marks.values():
            sheet_marks.require_compact()
        book, grids = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
        for sheet in (sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet):
            grid = _grid(book.get_sheet_by_name(sheet.name), marks.get(sheet.name, SheetMarks()), most_rows)
            grid.name, grid.hidden = sheet.name, sheet.visible != SheetVisibleEnum.Visible
            grid.notes += [_UNSEEN] * any(part.endswith(".bin") for part in marks)
            grids.append(grid)
        return grids
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library's Rust code is no Exception
        raise InputError(
            "This workbook cannot be opened: it is damaged, has a password, or is no spreadsheet. "
            "Save it again as .xlsx or CSV."
        ) from None


def _marks(content: bytes, most_bytes: int) -> dict[str, SheetMarks]:
    if not content.startswith(b"PK"):
        from crpso.readers.formats.xls_marks import xls_marks

        return xls_marks(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size, parts = sum(part.file_size for part in archive.infolist()), archive.namelist()
        if size > most_bytes:
            raise InputError(
                f"The workbook unpacks to {size / 1e6:,.0f} MB, above the limit of {most_bytes / 1e6:,.0f} MB. "
                "Copy the stops to a new workbook."
            )
        if books := [part for part in parts if part.lower().rpartition("/")[2] == "workbook.xml"]:
            return xlsx_marks(archive, books[0])
        if "content.xml" in parts:
            return ods_marks(archive.read("content.xml"))
        sheets = [part for part in parts if part.endswith(".bin") and part.startswith("xl/worksheets/sheet")]
        if not sheets:
            raise ValueError("no sheets")
        return {part: xlsb_extent(archive.read(part)) for part in sheets}


def _grid(sheet: CalamineSheet, marks: SheetMarks, most_rows: int) -> Grid:
    grid = Grid(rows_from(_rows(sheet, marks), most_rows))
    if grid.rows and all(len(row.filled) == 1 and "\n" not in row.text for row in grid.rows):
        # A text file opened in a spreadsheet that did not know its separator.
        lines = {row.number: row.text for row in grid.rows}
        grid = split_text("\n".join(lines.get(number, "") for number in range(1, max(lines) + 1)), most_rows)
    elif grid.rows and marks.merged:
        _fill_merged(grid, marks)
    grid.notes += _notes(grid, marks)
    return grid


def _rows(sheet: CalamineSheet, marks: SheetMarks) -> Iterator[tuple[int, list[str]]]:
    own: dict[int, list[int]] = {}
    for row, column in (*marks.formats, *marks.texts):
        own.setdefault(row, []).append(column)
    values = sheet.to_python(skip_empty_area=False)
    for number in range(1, max([len(values), *own]) + 1):
        cells = values[number - 1] if number <= len(values) else []
        texts = [value if type(value) is str else _text(value) for value in cells]
        for column in own.get(number, ()):
            texts += [""] * (column - len(texts))
            value = cells[column - 1] if column <= len(cells) else None
            if (number, column) in marks.texts:
                texts[column - 1] = marks.texts[number, column]
            elif isinstance(value, int | float) and not isinstance(value, bool):
                texts[column - 1] = shown(value, marks.formats[number, column]) or texts[column - 1]
        yield number, texts


def _fill_merged(grid: Grid, marks: SheetMarks) -> None:
    """A cell merged over several rows holds for each. In the header it is just a tall title."""
    header = find_header(grid).header
    rows, filled = {row.number: row.cells for row in grid.rows}, []
    budget = 10 * marks.cells  # merged cells cannot overlap, but a damaged file's may
    for (top, column), (bottom, _) in marks.merged:
        cells = rows.get(top, [])
        if column > len(cells) or not cells[column - 1] or (header and top <= header.number) or budget < 0:
            continue
        below = [rows[number] for number in range(top + 1, min(bottom, marks.height) + 1) if number in rows]
        budget -= min(bottom, marks.height) - top
        for others in below:
            others += [""] * (column - len(others))
            others[column - 1] = cells[column - 1]
        if below:
            filled.append(f"{column_letters(column)}{top}:{column_letters(column)}{bottom}")
    if filled:
        grid.notes.append(
            f"A merged cell counts in full for each of its rows: {listed(filled)}. Unmerge any that is their total."
        )


def _notes(grid: Grid, marks: SheetMarks) -> Iterator[str]:
    if rows := _among([row.number for row in grid.rows], marks.hidden_rows):
        yield (
            f"Rows that are hidden or filtered out are read like the others: {rows_named(rows, 20)}. "
            "To leave them out, delete them, or copy the visible rows to a new sheet."
        )
    used = {at for row in grid.rows for at, cell in enumerate(row.cells, 1) if cell} if marks.hidden_columns else ()
    if columns := _among(sorted(used), marks.hidden_columns):
        yield f"Hidden columns are read like the others: {listed([*map(column_letters, columns)], 20)}."
    if stale := [f"{column_letters(at[1])}{at[0]}" for at, text in marks.texts.items() if text == NEVER_CALCULATED]:
        yield (
            f"Formulas with no saved value are read as {NEVER_CALCULATED}: {listed(stale)}. "
            "Open the workbook in a spreadsheet program, and save it."
        )


def _among(numbers: Sequence[int], spans: Sequence[range]) -> list[int]:
    """Of sorted numbers, those in any span."""
    return sorted(
        {n for span in spans for n in numbers[bisect_left(numbers, span.start) : bisect_left(numbers, span.stop)]}
    )


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float):
        return exact(value)
    if isinstance(value, dt.timedelta):
        return _clock(value.total_seconds())
    if isinstance(value, dt.time):
        return _clock(3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6)
    if isinstance(value, dt.date) and (value.year <= 1900 or value.year == 1904):
        # A time of 24:00 or later comes as a day just after day zero, of either date system.
        moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        day_zero = dt.datetime(1904, 1, 1) if value.year == 1904 else dt.datetime(1899, 12, 31)
        return _clock((moment - min(day_zero, moment.replace(hour=0, minute=0))).total_seconds())
    return str(value)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"
