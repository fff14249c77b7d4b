"""What a sheet shows beyond its values: errors, formulas, merged cells, hidden rows, formats and stray cells."""

import datetime as dt
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from crpso import InputError, read
from crpso.readers.formats import workbooks
from crpso.readers.formats.grids import grids_of
from crpso.readers.formats.sheet_marks import shown
from tests.readers.files import noted, workbook

ROWS = [["id", "lat", "lon", "demand", "window"], *([n, 52 + n / 99, 5.2, 4, None] for n in (3, 17, 24))]


def edited(change, rows=ROWS):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(out)
    return out.getvalue()


def zipped(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def ods(rows):
    table = f'<office:spreadsheet><table:table table:name="Stops">{rows}</table:table></office:spreadsheet>'
    parts = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "META-INF/manifest.xml": "<manifest/>"}
    return zipped({**parts, "content.xml": f"<office:document-content>{table}</office:document-content>"})


def ods_cell(text, more='office:value-type="string"'):
    return f"<table:table-cell {more}><text:p>{text}</text:p></table:table-cell>"


@pytest.mark.parametrize(("cell", "value", "words"), [("D3", "#DIV/0!", "#DIV/0!"), ("D3", "=A1", "#FORMULA!")])
def test_an_error_or_a_formula_without_its_value_is_no_empty_cell(cell, value, words):
    with pytest.raises(InputError, match=f"Row 3, column “demand”: “{words}"):
        read(edited(lambda sheet: sheet.__setitem__(cell, value)))


@pytest.mark.parametrize(("saved", "text"), [(0, "#FORMULA!"), (4, "4")])
def test_a_zero_that_a_program_put_in_for_every_formula_is_no_value(saved, text):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "a")
        sheet.write_formula(0, 1, "=2*2", None, saved)
    assert grids_of(out.getvalue())[0].rows[0].cells == ["a", text]


def test_a_merged_cell_holds_for_its_rows_but_a_tall_header_is_not_repeated():
    def merge(sheet):
        for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:E1", "D3:D4", "E3:E4"):
            sheet.merge_cells(cells)

    header = [["id", "lat", "lon", "Window"], [None, None, None, "from", "to"]]
    content = edited(merge, [*header, ["a", 52.1, 5.2, "8:00", "9:00"], ["b", 52.2, 5.2], ["c", 52.3, 5.2]])
    assert grids_of(content)[0].rows[1].filled == ["from", "to"]
    assert [stop.windows for stop in read(content).customers] == [((480, 540),), ((480, 540),), ()]
    assert noted(read(content), "merged", "D3:D4")


def test_hidden_rows_and_columns_are_planned_and_named():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = sheet.row_dimensions[90].hidden = sheet.column_dimensions["D"].hidden = True

    problem = read(edited(hide))
    assert len(problem.customers) == 3
    assert noted(problem, "hidden or filtered", ": row 3.") and noted(problem, "Hidden columns", ": D.")


@pytest.mark.parametrize("epoch", [dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)])
def test_times_past_midnight_in_both_date_systems(epoch):
    def times(sheet):
        sheet.parent.epoch = epoch
        for cell in sheet[1]:
            cell.number_format = "hh:mm"

    assert grids_of(edited(times, [[0.25, 1, 1.25]]))[0].rows[0].cells == ["06:00:00", "24:00:00", "30:00:00"]


@pytest.mark.parametrize(
    ("number", "code", "text"),
    [
        (17, "0000", "0017"),
        (12345, "000", "12345"),
        (17, '"K-"000', "K-017"),
        (17, r"\K0", "K17"),
        (1234567, r"000\-0000", "123-4567"),
        (1.25, '0.0" t"', "1.25 t"),
        *((17, code, None) for code in ("General", "0.00", "#,##0", '"€"0', "0%", "hh:mm", "@", "0", "00.00")),
        (17.5, "0000", None),
    ],
)
def test_a_format_changes_a_cell_only_into_a_code_or_to_give_its_unit(number, code, text):
    assert shown(number, code) == text


def test_an_id_keeps_the_zeros_that_its_cell_shows():
    content = edited(lambda sheet: setattr(sheet["A3"], "number_format", "0000"))
    assert [stop.id for stop in read(content).customers] == ["3", "0017", "24"]


def test_the_same_marks_in_an_open_document_spreadsheet():
    padded = ods_cell("007", 'office:value-type="float" office:value="7"')
    error = ods_cell("#N/A", 'table:formula="of:=NA()" office:value-type="string" office:string-value=""')
    merged = ods_cell("8-10", 'office:value-type="string" table:number-rows-spanned="2"')
    rows = [
        ("", "".join(map(ods_cell, ["id", "lat", "lon", "window"]))),
        ("", padded + error + '<table:table-cell table:formula="of:=1+1"/>' + merged),
        ('table:visibility="filter"', "".join(map(ods_cell, ["b", "52.1", "5.2"])) + "<table:covered-table-cell/>"),
    ]
    (grid,) = grids_of(ods("".join(f"<table:table-row {more}>{cells}</table:table-row>" for more, cells in rows)))
    assert [row.cells for row in grid.rows[1:]] == [["007", "#N/A", "#FORMULA!", "8-10"], ["b", "52.1", "5.2", "8-10"]]
    assert noted(grid, "hidden or filtered", "row 3")


def test_the_same_marks_in_an_old_excel_workbook():
    (grid,) = grids_of((Path(__file__).parent / "inputs" / "made_up_marks.xls").read_bytes())
    assert [row.cells for row in grid.rows[1:]] == [["007", "#N/A", "5.2", "8-10"], ["b", "52.1", "5.2", "8-10"]]
    assert noted(grid, "hidden or filtered", "row 3")


def with_cell(cell):
    with zipfile.ZipFile(io.BytesIO(workbook(Stops=ROWS))) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return zipped(parts | {sheet: re.sub("</sheetData>", f'<row r="3000">{cell}</row></sheetData>', parts[sheet])})


def far_xlsb():
    row, value = b"\x00\x04" + (2999).to_bytes(4, "little"), b"\x05\x10" + (16383).to_bytes(4, "little") + bytes(12)
    return zipped({"xl/worksheets/sheet1.bin": row + value})


@pytest.mark.parametrize(
    "content",
    [
        with_cell('<c r="XFD3000"><v>1</v></c>'),
        with_cell('<c r="XFD3000" t="str"><v></v></c>'),
        with_cell("<c t='inlineStr' r='XFD3000'><is><t/></is></c>"),
        with_cell('<c r="XFC3000"/><c><v>1</v></c>'),
        ods(
            '<table:table-row table:number-rows-repeated="2999"/><table:table-row>'
            f'<table:table-cell table:number-columns-repeated="16383"/>{ods_cell("")}</table:table-row>'
        ),
        far_xlsb(),
    ],
    ids=["a number", "empty text", "another spelling", "no address", "ods", "xlsb"],
)
def test_a_stray_cell_far_out_is_refused_before_the_sheet_is_loaded(content, monkeypatch):
    monkeypatch.delattr(workbooks, "CalamineWorkbook")
    with pytest.raises(InputError, match=r"column XFD and row 3,000\. Delete the stray cells"):
        read(content)


def test_a_cell_far_out_that_is_only_formatted_does_no_harm():
    assert len(read(with_cell('<c r="XFD3000" s="0"/>')).customers) == 3


@pytest.mark.parametrize(
    ("cell", "words"),
    [("x" * 200_000, "more than 131,072"), ('"' + "x\n" * 99_000, "quotation")],
    ids=["long", "unclosed"],
)
def test_a_huge_cell_is_refused_for_what_it_is(cell, words):
    with pytest.raises(InputError, match=f"Row 3 .*{words}"):
        read(f"lat,lon,name\n52.1,5.2,a\n52.2,5.2,{cell}\n".encode())
