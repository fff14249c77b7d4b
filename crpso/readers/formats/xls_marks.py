"""The marks on the sheets of an old .xls workbook."""

import io

import xlrd

from crpso.readers.formats.sheet_marks import SheetMarks, changes_meaning


def xls_marks(content: bytes) -> dict[str, SheetMarks]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO(),
        ignore_workbook_corruption=True,
    )  # fmt: skip
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    formats = {n: code for n, xf in enumerate(book.xf_list) if changes_meaning(code := codes.get(xf.format_key, ""))}
    return {sheet.name: _scan(sheet, formats) for sheet in book.sheets()}


def _scan(sheet: xlrd.sheet.Sheet, formats: dict[int, str]) -> SheetMarks:
    marks = SheetMarks(
        merged=[((top + 1, left + 1), (bottom, right)) for top, bottom, left, right in sheet.merged_cells],
        hidden_rows=[range(row + 1, row + 2) for row, about in sheet.rowinfo_map.items() if about.hidden],
        hidden_columns=[range(at + 1, at + 2) for at, about in sheet.colinfo_map.items() if about.hidden],
    )
    for row in range(sheet.nrows):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            marks.count(row + 1, column + 1)
            if kind == xlrd.XL_CELL_ERROR:
                marks.texts[row + 1, column + 1] = xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
            elif formats and (style := sheet.cell_xf_index(row, column)) in formats:
                marks.formats[row + 1, column + 1] = formats[style]
    return marks
