"""The whole plan as one table: every vehicle's timetable, then the unserved stops."""

import csv
import io
import re

from crpso.exports.summary import verdict
from crpso.exports.table import Cell, Column, Table
from crpso.exports.tables import timetable, unserved_table
from crpso.solvers import Result

# A spreadsheet runs a cell that starts like this as a formula, even in quotes. A plain negative number is harmless.
_FORMULA = re.compile(r"(?!-\d+([.,]\d+)?\Z)\s*[=+\-@＝＋－＠]|[\t\r]")


def render(result: Result) -> bytes:
    plan = result.plan
    served, unserved = timetable(plan), unserved_table(plan)
    columns = dict.fromkeys([*served.columns, *unserved.columns])
    ours = [column for column in columns if column.key != "reason"]
    ours += [Column("reason", "Why unserved"), Column("verdict", "Plan"), Column("source", "Distances")]
    everywhere = {"verdict": verdict(plan), "source": plan.problem.travel.description}
    rows = [
        *(row | everywhere for row in served.rows),
        *(row | everywhere | {"kind": "unserved"} for row in unserved.rows),
    ]
    table = Table(ours, rows, plan.problem.geographic)

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(as_text, table.titles))
    writer.writerows(map(as_text, record.values()) for record in table.records())
    # Excel takes a file for UTF-8 only if it starts with the byte order mark.
    return text.getvalue().encode("utf-8-sig", "replace")


def as_text(cell: Cell) -> Cell:
    """The cell, behind an apostrophe if a spreadsheet would take it for a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
