"""Bytes to rows of text, whatever the format. The content decides, never the file's name."""

import re
from pathlib import Path, PurePath

from crpso.errors import InputError
from crpso.readers.formats.cells import MOST_ROWS, Grid
from crpso.readers.formats.decoding import decode
from crpso.readers.formats.delimited import split_text
from crpso.readers.formats.json_files import grids_of_json
from crpso.readers.formats.map_files import grid_of_map_file, is_map_file, unpacked_kmz
from crpso.readers.formats.vrplib_files import grid_of_vrplib, is_vrplib
from crpso.readers.formats.workbooks import is_workbook, sheets_of
from crpso.readers.options import Source
from crpso.readers.report import Report

MOST_BYTES = 50_000_000
_WRAPPING = re.compile(r"^(```|//).*", re.MULTILINE)  # around JSON that was copied from a page
SUFFIXES = (
    "csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "geojson", "json", "kml", "kmz", "gpx", "vrp", "vrptw",
    "dat",
)  # fmt: skip


def content_of(source: Source) -> bytes:
    if isinstance(source, bytes):
        return source
    try:
        with Path(source).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot open {source}: {getattr(error, 'strerror', None) or error}.") from None


def grids_of(content: bytes, encoding: str | None = None, most_rows: int = MOST_ROWS) -> list[Grid]:
    """One grid for each sheet of a workbook or list of a JSON file, or the only one of any other file."""
    if content.startswith(b"PK") and len(content) <= MOST_BYTES:
        content = unpacked_kmz(content, MOST_BYTES) or content
    if len(content) > MOST_BYTES:
        raise InputError(f"The file is larger than {MOST_BYTES // 10**6} MB. Remove columns, or split the list.")
    if is_workbook(content):
        return sheets_of(content, MOST_BYTES, most_rows)
    if content.startswith(b"%PDF"):
        raise InputError("This is a PDF. Export the list as CSV or as an Excel workbook.")
    report = Report()
    grids = _grids_of_text(decode(content, encoding, report), most_rows)
    for grid in grids:
        grid.notes[:0] = report.notes
    return grids


def _grids_of_text(text: str, most_rows: int) -> list[Grid]:
    start = text[:5000].lstrip()
    if is_map_file(start):
        return [grid_of_map_file(text)]
    if re.match(r"<(\?xml|!doctype|html|table|meta)", start, re.IGNORECASE):
        raise InputError("This is a web page or XML, whatever its name. Open it in a spreadsheet and save it as .xlsx.")
    if re.match(r'\{\s*["}]|\[\s*[{\[\]]', _WRAPPING.sub("", start).lstrip()):
        return grids_of_json(_WRAPPING.sub("", text))
    if re.search(r"^[ \t]*Route[ #]*\d+ *:[ \d]+$", start, re.MULTILINE | re.IGNORECASE):
        raise InputError("This is a solution (a list of routes), not an instance. Give the file with the customers.")
    return [grid_of_vrplib(text) if is_vrplib(text) else split_text(text, most_rows)]


def problem_name(file_name: str) -> str:
    path = PurePath(file_name)
    return path.stem if path.suffix[1:].lower() in SUFFIXES else path.name
