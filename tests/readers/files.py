"""Made-up files for the readers' tests."""

import csv
import io

import xlsxwriter

from crpso.readers import read
from crpso.readers.building.assembly import reading_of
from crpso.readers.columns.layout import layout_of
from crpso.readers.formats.grids import grids_of
from crpso.readers.options import ReadOptions

SOLOMON_HEADER = "CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME"


def text_of(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator="\n").writerows(rows)
    return out.getvalue()


def read_text(text, **options):
    return read(text.encode(), **options)


def read_column(header, *cells, **options):
    """The customers of a list that has this column beside its positions."""
    return read_columns([header], *([cell] for cell in cells), **options).customers


def read_columns(headers, *rows, **options):
    placed = [[f"s{at}", 52.1 + at / 100, 5.2, *row] for at, row in enumerate(rows)]
    return read_text(text_of([["id", "lat", "lon", *headers], *placed]), **options)


def workbook(**sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return out.getvalue()


def solomon_rows(customers=20, first=0):
    """The depot, and then customers with demands up to 40."""
    stops = [
        [first + n, 7 * n % 90, 13 * n % 80, 10 + n % 4 * 10, 20 * n, 20 * n + 200, 10] for n in range(1, customers + 1)
    ]
    return [[first, 40, 50, 0, 0, 5000, 0], *stops]


def spaced(rows):
    return "".join("".join(f"{cell:>10}" for cell in row) + "\n" for row in rows)


def solomon(customers=20, vehicles=8, capacity=200):
    head = f"X101\n\nVEHICLE\nNUMBER     CAPACITY\n  {vehicles}         {capacity}\n\nCUSTOMER\n{SOLOMON_HEADER}\n \n"
    return head + spaced(solomon_rows(customers))


def facts(problem):
    """All that decides a plan."""
    stops = [(c.x, c.y, c.demand, c.volume, c.service, c.windows) for c in problem.customers]
    ends = [(place.x, place.y, place.open, place.close) for place in (problem.depot, *problem.yards) if place]
    return problem.coordinates, stops, ends


def noted(problem, *words):
    return any(all(word in note for word in words) for note in problem.notes)


def reading(text, **options):
    """With the questions, and the options that they would change."""
    options = ReadOptions(**options)
    return reading_of(layout_of(grids_of(text.encode()), options), options), options


def listing(headers, *rows):
    """A list with these columns beside its ids and positions. Cells are parted by bars."""
    placed = [[f"s{at}", f"52.{101 + at}", "5.201", *row.split("|")] for at, row in enumerate(rows)]
    return text_of([["id", "lat", "lon", *headers.split("|")], *placed])


def fleet_file(headers, *rows):
    return text_of([line.split("|") for line in (headers, *rows)]).encode()
