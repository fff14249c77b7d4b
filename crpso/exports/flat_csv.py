"""The whole plan as one table: every vehicle's timetable, then the unserved stops."""

import csv
import io
import re

from crpso.exports.columns import only_if
from crpso.exports.day_rows import is_first_row
from crpso.exports.summary import verdict
from crpso.exports.table import Cell, Column, Table
from crpso.exports.tables import LOADING, cost_table, needs_loading_lists, timetable, unserved_table
from crpso.solvers import Result

# A spreadsheet runs a cell that starts like this as a formula, even in quotes. A plain negative number is harmless.
_FORMULA = re.compile(r"(?!-\d+([.,]\d+)?\Z)\s*[=+\-@＝＋－＠]|[\t\r]")


def render(result: Result) -> bytes:
    plan = result.plan
    served, unserved, costs = timetable(plan), unserved_table(plan), cost_table(plan)
    columns = dict.fromkeys([*served.columns, *unserved.columns, *costs.columns])
    ours = [column for column in columns if column.key != "reason"] + only_if(needs_loading_lists(plan), LOADING)
    ours += [Column("reason", "Why unserved"), Column("verdict", "Plan"), Column("source", "Distances")]
    everywhere = {"verdict": verdict(plan), "source": plan.problem.travel.description}
    # A vehicle's costs stand on its first row and a penalty on its stop's, so that the column adds up to the plan's.
    priced = ({column.key: row[column.key] for column in costs.columns} for row in costs.rows)
    rows = [
        *(row | everywhere | (next(priced, {}) if is_first_row(row) else {}) for row in served.rows),
        *(row | everywhere | {"kind": "unserved", "cost": row.get("penalty")} for row in unserved.rows),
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
