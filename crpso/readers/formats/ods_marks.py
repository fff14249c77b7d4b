"""The marks on the sheets of an .ods workbook."""

import re
from xml.parsers import expat

from crpso.readers.formats.sheet_marks import NEVER_CALCULATED, SheetMarks

_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:\d+")
_CODE = re.compile(r"0\d+|[^\W\d]+[-/]?\d+")
_MOST_REPEATS = 20_000


def ods_marks(content: bytes) -> dict[str, SheetMarks]:
    scan, parser = _Scan(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = scan.start, scan.end, scan.add
    parser.Parse(content, True)
    return scan.sheets


class _Scan:
    """Equal rows and cells are stored once, with a count."""

    def __init__(self) -> None:
        self.sheets: dict[str, SheetMarks] = {}
        self.marks, self.rows, self.column = SheetMarks(), range(1, 1), 1
        self.cell: dict[str, str] = {}
        self.text: list[str] = []
        self.depth = 0  # of paragraphs

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        hidden = attributes.get("table:visibility") in ("collapse", "filter")
        if tag == "table:table":
            self.marks = self.sheets[attributes.get("table:name", "")] = SheetMarks()
            self.rows, self.column = range(1, 1), 1
        elif tag == "table:table-column":
            columns = self._columns(attributes)
            self.marks.hidden_columns += [columns] * hidden
        elif tag == "table:table-row":
            self.rows = range(self.rows.stop, self.rows.stop + int(attributes.get("table:number-rows-repeated", 1)))
            self.column = 1
            self.marks.hidden_rows += [self.rows] * hidden
        elif tag in _CELLS:
            self.cell, self.text = attributes, []
        self.depth += tag == "text:p"

    def add(self, text: str) -> None:
        self.text += [text] * bool(self.depth)

    def end(self, tag: str) -> None:
        self.depth -= tag == "text:p"
        if tag not in _CELLS:
            return
        cell, columns, row = self.cell, self._columns(self.cell), self.rows.start
        if "office:value-type" not in cell and "table:formula" not in cell:
            return
        self.marks.count(self.rows.stop - 1, columns.stop - 1, len(self.rows) * len(columns))
        if (down := int(cell.get("table:number-rows-spanned", 1))) > 1:
            self.marks.merged.append(((row, columns.start), (row + down - 1, columns.start)))
        if (text := self._own_text()) and len(self.rows) * len(columns) <= _MOST_REPEATS:
            self.marks.require_compact()
            self.marks.texts.update({(row, column): text for row in self.rows for column in columns})

    def _own_text(self) -> str | None:
        cell, text = self.cell, "".join(self.text)
        if cell.get("calcext:value-type") == "error" or ("table:formula" in cell and _ERROR.fullmatch(text)):
            return text if text.startswith("#") else "#VALUE!"
        if "office:value-type" not in cell:
            return None if self.text else NEVER_CALCULATED
        is_code = cell["office:value-type"] == "float" and _CODE.fullmatch(text)
        return text if is_code and re.sub(r"^\D*0*(?=\d)", "", text) == cell.get("office:value") else None

    def _columns(self, attributes: dict[str, str]) -> range:
        columns = range(self.column, self.column + int(attributes.get("table:number-columns-repeated", 1)))
        self.column = columns.stop
        return columns
