"""The same list reads the same, however it was saved."""

import datetime as dt
import io
import json
import zipfile
from pathlib import Path

import pytest

from crpso.errors import InputError
from crpso.model.problem import MOST_STOPS
from crpso.readers import read
from crpso.readers.report import BadCellsError
from tests.readers.files import facts, noted, read_column, read_columns, read_text, text_of, workbook

ROWS = [
    ["id", "name", "type", "lat", "lon", "demand", "open", "close"],
    ["D", "Dépôt Süd", "depot", 52.0, 5.0, "", "06:00", "20:00"],
    ["007", "Café Étoile, 12", "customer", 52.1012, 5.2034, 1250.5, "08:00", "10:30"],
    ["8", "São João; Peña", "customer", 52.2045, 5.3067, 3, "13:00", "17:00"],
]
PLAIN = read_text(text_of(ROWS))
COMMAS = [[str(cell).replace(".", ",") for cell in row] for row in ROWS]


def same(problem):
    names = [(stop.id, stop.name) for stop in problem.customers]
    return facts(problem) == facts(PLAIN) and names == [(row[0], row[1]) for row in ROWS[2:]]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_encodings_and_line_endings(encoding, ending):
    assert same(read(text_of(ROWS).replace("\n", ending).encode(encoding)))


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " "])
@pytest.mark.parametrize("rows", [ROWS, COMMAS], ids=["points", "commas"])
def test_separators_and_decimal_marks(separator, rows):
    rows = [[cell or "-" if isinstance(cell, str) else cell for cell in row] for row in rows]
    assert same(read_text(text_of(rows, separator)))


def test_another_code_page_is_noted_and_can_be_chosen():
    content = "name,lat,lon\nŁódź Śródmieście,51.7,19.4\n".encode("cp1250")
    assert noted(read(content), "not UTF-8")
    assert read(content, encoding="cp1250").customers[0].name == "Łódź Śródmieście"
    with pytest.raises(InputError, match="no encoding called"):
        read(content, encoding="klingon")


def test_columns_lined_up_with_spaces_may_hold_names_with_one():
    problem = read_text("name      lat   lon\nOld Mill  52.1  5.2\nPier      52.2  5.3\n")
    assert [stop.name for stop in problem.customers] == ["Old Mill", "Pier"]


def test_one_stray_byte_does_not_spoil_the_other_names():
    problem = read(text_of(ROWS).encode().replace("Peña".encode(), "Peña".encode("cp1252")))
    assert same(problem)
    assert noted(problem, "line 4")


def test_rows_of_another_table_above_the_header_are_pointed_out():
    assert noted(read_text(f"Site,Lat,Lon\nHub,52.01,5.02\n\n{text_of(ROWS)}"), "row 2", "not read")


def test_an_old_excel_workbook():
    assert same(read(Path(__file__).parent / "inputs" / "made_up.xls"))


def test_a_workbook_with_time_cells_on_a_later_sheet():
    def cell(value):
        return dt.time.fromisoformat(value) if isinstance(value, str) and ":" in value else value

    sheet = [
        ["Monday"],
        [],
        *([None, *map(cell, row)] for row in ROWS),
        [None, "Total", None, None, None, None, 1253.5],
    ]
    problem = read(workbook(Notes=[["Call first", 1, 2]], Orders=sheet))
    assert same(problem)
    assert noted(problem, "“Orders” was read", "Notes")
    assert noted(problem, "left out", "7 (“Total")


def test_the_sheet_can_be_chosen():
    content = workbook(Monday=ROWS, Tuesday=ROWS[:3])
    assert len(read(content, sheet="tuesday").customers) == 1
    with pytest.raises(InputError, match="“Monday” and “Tuesday”"):
        read(content, sheet="Friday")


def test_an_open_document_spreadsheet():
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in ROWS)
    table = f'<office:spreadsheet><table:table table:name="Stops">{rows}</table:table></office:spreadsheet>'
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    assert same(read(out.getvalue()))


def test_geojson_and_json_records():
    records = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
    assert same(read_text(json.dumps(records)))
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [r.pop("lon"), r.pop("lat"), 3]},
            "properties": r,
        }
        for r in records
    ]
    features.append({"type": "Feature", "geometry": {"type": "LineString", "coordinates": []}, "properties": {}})
    problem = read_text(json.dumps({"type": "FeatureCollection", "features": features}))
    assert same(problem)
    assert noted(problem, "features were left out: 4")


@pytest.mark.parametrize(
    ("cells", "demands"),
    [
        (["1,250.5", "3"], [1250.5, 3]),
        (["1.250,5", "1.250"], [1250.5, 1250]),
        (["1 250,5", "1'250"], [1250.5, 1250]),
        (["1,250", "2,5"], [1.25, 2.5]),
        (["1.250", "3"], [1.25, 3]),
        (["12 kg", "3.5kg"], [12, 3.5]),
        (["1e3", "-"], [1000, 0]),
    ],
)
def test_numbers(cells, demands):
    assert [stop.demand for stop in read_column("weight", *cells)] == demands


def test_a_number_that_reads_two_ways_is_noted_or_refused():
    problem = read_text("lat;lon;weight\n52,1;5,2;1.250\n")
    assert problem.customers[0].demand == 1250
    assert noted(problem, "“1.250” was read as 1250")
    with pytest.raises(InputError, match="--decimal"):
        read_text("x;y;weight\n52;5;1,250\n")
    assert read_text("x;y;weight\n52;5;1,250\n", decimal="comma").customers[0].demand == 1.25
    assert read(workbook(S=[["lat", "lon", "kg"], ["52,1", "5,2", 1.255]])).customers[0].demand == 1.255


@pytest.mark.parametrize("cell", ["2 pallets", "#N/A", "ten", "1-2", "-4", "12,34,5", "1e999"])
def test_a_bad_amount_is_refused(cell):
    with pytest.raises(InputError, match="Row 4, column “weight”"):
        read_column("weight", "5 kg", "6 kg", cell)


def test_all_bad_cells_are_reported_together_and_their_rows_can_be_left_out():
    rows = [["x", "8:00"], [1, "9:00"], [2, "late"], [3, "10:00"]]
    with pytest.raises(BadCellsError) as raised:
        read_columns(["demand", "open"], *rows)
    assert [(cell.row, cell.header) for cell in raised.value.cells] == [(2, "demand"), (4, "open")]
    problem = read_columns(["demand", "open"], *rows, skip_bad_rows=True)
    assert [stop.demand for stop in problem.customers] == [1, 3]
    assert noted(problem, "Left out", "rows 2 and 4")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B,52.2,5.3,12,5,x", "Row 3 has more cells"),
        ('B,52.2,5.3,1,"5 inch', "Row 3 opens a quotation mark"),
        ("B;52.2;5.3;1;x", "Row 3"),
    ],
)
def test_a_row_whose_cells_slipped_is_refused(row, message):
    with pytest.raises(InputError, match=message):
        read_text(f"id,lat,lon,demand,remark\nA,52.1,5.2,1,x\n{row}\nC,52.3,5.4,1,x\nD,52.3,5.4,1,x\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x01", "not a table"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04broken", "cannot be opened"),
        (b'{"type": "FeatureCollection", "features": [', "line 1"),
    ],
)
def test_other_files_get_a_clear_refusal(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot open .*nowhere\.csv"):
        read(tmp_path / "nowhere.csv")


def test_limits():
    assert len(read_text("lat,lon\n" + "52.1,5.2\n" * MOST_STOPS).customers) == MOST_STOPS
    for stops in (MOST_STOPS + 1, 50 * MOST_STOPS):
        with pytest.raises(InputError, match="10,000"):
            read_text("lat,lon\n" + "52.1,5.2\n" * stops)
    with pytest.raises(InputError, match="50 MB"):
        read(b" " * 50_000_001)
    packed = io.BytesIO(workbook(Stops=ROWS))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/picture.bmp", b"0" * 50_000_001)
    with pytest.raises(InputError, match="unpacks to 50 MB"):
        read(packed.getvalue())


def test_a_stray_cell_far_out_is_refused_before_the_sheet_is_loaded():
    rows = [*ROWS, *[[]] * 5000, [None] * 16000 + ["stray"]]
    with pytest.raises(InputError, match="stray cells"):
        read(workbook(Stops=rows))
