"""The marks on the sheets of an .xlsx workbook, and the extent of an .xlsb one."""

import io
import posixpath
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from crpso.readers.formats.sheet_marks import NEVER_CALCULATED, Cell, SheetMarks, changes_meaning

_TRUE = ("1", "true")
_ROW_RECORD, _VALUE_RECORDS = 0, range(2, 12)


def xlsx_marks(archive: ZipFile, book_part: str) -> dict[str, SheetMarks]:
    folder, name = posixpath.split(book_part)
    parts = {part.lower(): part for part in archive.namelist()}

    def part_of(target: str) -> str | None:
        return parts.get(posixpath.normpath(posixpath.join(folder, target)).lstrip("/").lower())

    book, links = (fromstring(archive.read(part)) for part in (book_part, part_of(f"_rels/{name}.rels") or ""))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    formats = _formats(fromstring(archive.read(styles))) if (styles := part_of("styles.xml")) else {}
    stale = any(calculation.get("fullCalcOnLoad") in _TRUE for calculation in book.iterfind("{*}calcPr"))
    marks = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        if part := part_of(targets[link]):
            marks[sheet.get("name", "")] = _scan(archive, part, formats, stale)
    return marks


def _formats(styles: Element) -> dict[str, str]:
    """By the number of a cell's style."""
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number): code for number, code in enumerate(used) if changes_meaning(code)}


def _scan(archive: ZipFile, part: str, formats: dict[str, str], stale: bool) -> SheetMarks:
    marks, row = SheetMarks(), 0
    results: dict[Cell, str] = {}
    with io.BytesIO(_without_plain_cells(archive.read(part), formats, marks)) as file:
        for _, element in iterparse(file):
            tag = _local(element.tag)
            if tag == "row":
                row = int(element.get("r") or row + 1)
                if element.get("hidden") in _TRUE or element.get("ht") == "0":
                    marks.hidden_rows.append(range(row, row + 1))
                _scan_row(element, row, formats, marks, results)
                element.clear()
            elif tag == "mergeCell":
                first, _, last = element.get("ref", "").partition(":")
                marks.merged.append((_cell(first), _cell(last or first)))
            elif tag == "col" and element.get("hidden") in _TRUE:
                marks.hidden_columns.append(range(int(element.get("min", 0)), int(element.get("max", 0)) + 1))
    if stale and set(results.values()) == {"0"}:  # as some programs fill in the formulas that they write
        marks.texts.update(dict.fromkeys(results, NEVER_CALCULATED))
    return marks


def _without_plain_cells(sheet: bytes, formats: dict[str, str], marks: SheetMarks) -> bytes:
    """Nearly all cells need only be counted, which a pattern does several times quicker than the parser."""
    if re.search(rb"<c(?! r=)[\s>/]", sheet):
        return sheet  # a cell without its address stands beside the one before
    style = b'(?: s="(?!(?:%s)")\\d+")?' % "|".join(formats).encode()
    value = rb"(?:<v>[^<]*</v>|<is><t>[^<]*</t></is>)"
    parts = re.split(rb'<c r="([A-Z]{1,3})(\d{1,7})"%s(?: t="(?:s|n|inlineStr)")?>%s</c>' % (style, value), sheet)
    if columns := parts[1::3]:
        marks.count(max(map(int, set(parts[2::3]))), max(_column(each.decode()) for each in set(columns)), len(columns))
    return b"".join(parts[::3])


def _scan_row(cells: Element, row: int, formats: dict[str, str], marks: SheetMarks, results: dict[Cell, str]) -> None:
    column = 0
    for cell in cells:
        at = _cell(name) if (name := cell.get("r")) else (row, column + 1)
        column, kind = at[1], cell.get("t")
        if not len(cell):
            continue
        marks.count(*at)
        if (style := cell.get("s")) in formats:
            marks.formats[at] = formats[style]
        if kind == "e":
            marks.texts[at] = cell.findtext("{*}v") or "#VALUE!"
        elif _local(cell[0].tag) == "f":
            result = cell.findtext("{*}v")
            results[at] = result or ""
            if result is None or (not result and kind != "str"):  # a text formula may rightly give nothing
                marks.texts[at] = NEVER_CALCULATED


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _cell(name: str) -> Cell:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]), _column(letters.upper())


@lru_cache
def _local(tag: str) -> str:
    return tag[tag.find("}") + 1 :]


def xlsb_extent(sheet: bytes) -> SheetMarks:
    marks, row = SheetMarks(), 0
    for kind, start in _records(sheet):
        number = int.from_bytes(sheet[start : start + 4], "little") + 1
        if kind == _ROW_RECORD:
            row = number
        elif kind in _VALUE_RECORDS:
            marks.count(row, number)
    return marks


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """Each starts with its kind and its length, in seven bits a byte."""
    at = 0
    while at < len(data):
        head = [0, 0]
        for index in range(2):
            for shift in range(0, 28, 7):
                head[index] |= (data[at] & 127) << shift
                at += 1
                if data[at - 1] < 128:
                    break
        yield head[0], at
        at += head[1]
