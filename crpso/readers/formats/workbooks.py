"""The sheets of an .xlsx, .xls or .ods workbook as rows of text."""

import datetime as dt
import io
import re
import zipfile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from crpso.errors import InputError
from crpso.readers.formats.cells import Grid, exact, rows_from
from crpso.readers.formats.delimited import split_text

MOST_CELLS = 20_000_000
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^<>/]*>')


def is_workbook(content: bytes) -> bool:
    return content.startswith(_SIGNATURES)


def sheets_of(content: bytes, most_bytes: int) -> list[Grid]:
    try:
        if content.startswith(b"PK"):
            _check_size(content, most_bytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            _grid(book, sheet.name, sheet.visible != SheetVisibleEnum.Visible)
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in the library's Rust code is no Exception
        raise InputError(
            "This workbook cannot be opened: it is damaged, has a password, or is no spreadsheet. "
            "Save it again as .xlsx or CSV."
        ) from None


def _check_size(content: bytes, most_bytes: int) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(part.file_size for part in archive.infolist())
        if size > most_bytes:
            raise InputError(
                f"The workbook unpacks to {size / 1e6:,.0f} MB, above the limit of {most_bytes / 1e6:,.0f} MB. "
                "Copy the stops to a new workbook."
            )
        for part in archive.namelist():
            if "worksheets/" in part and part.endswith(".xml"):
                _check_extent(archive.read(part))


def _check_extent(sheet: bytes) -> None:
    """A sheet is loaded as one rectangle, so one stray cell in a far corner could take all memory."""
    cells = _FILLED_CELL.findall(sheet)
    if not cells:
        return
    letters = max({letters for letters, _ in cells}, key=lambda letters: (len(letters), letters))
    width = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
    height = max(int(row) for _, row in cells)
    if width * height > MOST_CELLS:
        raise InputError(
            f"A sheet has values as far out as column {letters.decode()} and row {height:,}. "
            "Delete the stray cells, or copy the stops to a new workbook."
        )


def _grid(book: CalamineWorkbook, name: str, hidden: bool) -> Grid:
    values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    grid = Grid(rows_from((number, [_text(value) for value in row]) for number, row in enumerate(values, 1)))
    if grid.rows and all(len(row.filled) == 1 and "\n" not in row.text for row in grid.rows):
        # A text file opened in a spreadsheet that did not know its separator.
        lines = {row.number: row.text for row in grid.rows}
        grid = split_text("\n".join(lines.get(number, "") for number in range(1, max(lines) + 1)))
    grid.name, grid.hidden = name, hidden
    return grid


def _text(value: object) -> str:
    if isinstance(value, str | bool):
        return str(value)
    if isinstance(value, int | float):
        return exact(value)
    if isinstance(value, dt.timedelta):
        return _clock(value.total_seconds())
    if isinstance(value, dt.time):
        return _clock(3600 * value.hour + 60 * value.minute + value.second + value.microsecond / 1e6)
    if isinstance(value, dt.date) and value.year <= 1900:
        # A time of 24:00 or later comes as a day just after the spreadsheet's day zero.
        moment = value if isinstance(value, dt.datetime) else dt.datetime.combine(value, dt.time())
        return _clock((moment - min(dt.datetime(1899, 12, 31), moment.replace(hour=0, minute=0))).total_seconds())
    return str(value)


def _clock(seconds: float) -> str:
    minutes, second = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"
