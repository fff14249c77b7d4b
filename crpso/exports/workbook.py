"""A formatted workbook: summary, timetable, yards and unserved stops, and costs and loading lists where they apply."""

import io
from dataclasses import replace
from functools import cache
from typing import Any

import xlsxwriter

from crpso.exports.day_rows import is_first_row
from crpso.exports.summary import facts, short_stops, title, verdict
from crpso.exports.table import Column, Table
from crpso.exports.tables import (
    cost_table,
    loading_table,
    needs_loading_lists,
    timetable,
    unserved_table,
    vehicle_table,
    yard_table,
)
from crpso.model import Plan
from crpso.model.objective import has_costs
from crpso.model.units import MINUTES_A_DAY
from crpso.solvers import Result

NARROWEST, WIDEST = 8, 56
LINE_HEIGHT, MOST_LINES = 15, 12
_HEADING = {"bold": True, "font_color": "white", "bg_color": "#24425F"}
_ALARM = {"font_color": "#B00020"}
_FIRST_OF_VEHICLE = {"top": 1, "top_color": "#24425F", "bg_color": "#E9EFF5"}
_NUMBERS = {
    "distance": "#,##0.00",
    "money": "#,##0.00",
    "time": "0.00",
    "minutes": "0.00",
    "hours": "0.00",
    "position": "0.00000",
}
_CLOCK_NUMBERS = {**_NUMBERS, "time": "hh:mm", "minutes": "0", "hours": '[h]" h "mm" min"'}
_NEXT_DAY = 'hh:mm" {:+}"'


def render(result: Result) -> bytes:
    plan, content = result.plan, io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _summary(_Sheet(book, "Summary", result), result)
        sheets = [
            ("Timetable", timetable(plan), "No vehicle is used."),
            ("Yards", yard_table(plan), "There are no yards."),
            ("Unserved", unserved_table(plan), "Every stop is served."),
        ]
        if needs_loading_lists(plan):
            sheets.append(("Loading", loading_table(plan), "Nothing is loaded."))
        if has_costs(plan.problem):
            sheets.append(("Costs", _costs(plan), "Nothing is paid."))
        for name, table, if_empty in sheets:
            sheet = _Sheet(book, name, result)
            sheet.table(0, table, if_empty)
            sheet.make_browsable(table)
    return content.getvalue()


def _costs(plan: Plan) -> Table:
    """With a row for the penalties, so that the costs add up to the plan's."""
    costs = cost_table(plan)
    if not plan.penalties:
        return costs
    columns = list(dict.fromkeys([*costs.columns, Column("cost", "Cost", "money")]))
    return replace(costs, columns=columns, rows=[*costs.rows, {"vehicle": "Penalties", "cost": plan.penalties}])


def _summary(sheet: "_Sheet", result: Result) -> None:
    plan = result.plan
    sheet.text(0, 0, title(plan), bold=True, font_size=16)
    sheet.cells.set_row(0, 26)
    lines: list[tuple[str, str, dict[str, Any]]] = [("Plan", verdict(plan), _ALARM if plan.violations else {})]
    lines += [("", broken.message, _ALARM) for broken in plan.violations]
    lines += [(label, text, {}) for label, text in facts(result).items()]
    lines += [("" if index else "Short of the margin", stop, {}) for index, stop in enumerate(short_stops(plan))]
    lines += [("" if index else "Changes", change, {}) for index, change in enumerate(result.changes)]
    for row, (label, text, style) in enumerate(lines, 2):
        sheet.text(row, 0, label, bold=True)
        sheet.text(row, 1, text, **style)
    sheet.table(len(lines) + 3, vehicle_table(plan), "No vehicle is used.")
    sheet.cells.set_column(0, 0, 20)


class _Sheet:
    def __init__(self, book: xlsxwriter.Workbook, name: str, result: Result) -> None:
        self.cells = book.add_worksheet(name)
        self._style = cache(lambda **style: book.add_format({"valign": "top", **style}))
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)
        self.cells.set_footer("&L&A&RPage &P of &N")
        self.cells.set_margins(left=0.4, right=0.4)
        if result.plan.violations:
            self.cells.set_tab_color(_ALARM["font_color"])
            self.cells.set_header(f"&C&BThis plan {verdict(result.plan)}")

    def text(self, row: int, column: int, text: str, **style: Any) -> None:
        """The text format keeps `=1+1` from becoming a formula when someone edits the cell."""
        text = text.encode("utf-8", "replace").decode()
        looks = self._style(**style, **({"num_format": "@"} if len(text) < 256 else {}))
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy this into the file as its own markup.
            self.cells.write_rich_string(row, column, text[:1], self._style(), text[1:], looks)
        elif text:
            self.cells.write_string(row, column, text, looks)
        else:
            self.cells.write_blank(row, column, None, looks)

    def table(self, top: int, table: Table, if_empty: str) -> None:
        if not table.rows:
            self.text(top, 0, if_empty)
            return
        # Not every spreadsheet program makes room for wrapped text by itself.
        heights = [1] * len(table.rows)
        for index, (heading, column) in enumerate(zip(table.titles, table.columns, strict=True)):
            lengths = self._column(top, index, heading, column, table)
            heights = [max(lines, 1 + length // (WIDEST - 4)) for lines, length in zip(heights, lengths, strict=True)]
        for number, lines in enumerate(heights, top + 1):
            if lines > 1:
                self.cells.set_row(number, LINE_HEIGHT * min(lines, MOST_LINES))

    def _column(self, top: int, index: int, heading: str, column: Column, table: Table) -> list[int]:
        """Returns the length of each cell's text."""
        shown, textual = [table.shown(row, column) for row in table.rows], column.kind in ("text", "extra")
        lengths = [len(table.text(row, column)) for row in table.rows]
        self.cells.set_column(index, index, min(WIDEST, max(NARROWEST, len(heading) + 3, max(lengths) + 4)))
        style: dict[str, Any] = {"align": "left", "indent": 1} if textual else {"align": "right"}
        self.text(top, index, heading, **_HEADING, **style)
        style |= {"text_wrap": max(lengths) >= WIDEST - 4} | (_ALARM if column.key == "broken" else {})
        for number, (row, cell) in enumerate(zip(table.rows, shown, strict=True), top + 1):
            looks = style | _FIRST_OF_VEHICLE if is_first_row(row) else style
            if cell is None or isinstance(row[column.key], str):
                self.text(number, index, str(cell or ""), **looks)
            else:
                value, number_format = _number(table, row, column)
                self.cells.write_number(number, index, value, self._style(**looks, num_format=number_format))
        return lengths

    def make_browsable(self, table: Table) -> None:
        if table.rows:
            self.cells.set_row(0, 2 * LINE_HEIGHT)  # the filter buttons sit under the headings
            self.cells.freeze_panes(1, 0)
            self.cells.repeat_rows(0)
            self.cells.autofilter(0, 0, len(table.rows), len(table.columns) - 1)


def _number(table: Table, row: dict[str, Any], column: Column) -> tuple[Any, str]:
    """Clock times are real times, and distances and costs are unrounded, so that the user's own sums come out right."""
    number_format = (_CLOCK_NUMBERS if table.geographic else _NUMBERS).get(column.kind, "General")
    if column.kind == "time" and table.geographic:
        minutes = round(row[column.key])
        day = minutes // MINUTES_A_DAY
        # A spreadsheet cannot show a time below zero.
        return (minutes if day >= 0 else minutes % MINUTES_A_DAY) / MINUTES_A_DAY, (
            _NEXT_DAY.format(day) if day else number_format
        )
    if column.kind == "hours" and table.geographic:
        return row[column.key] / MINUTES_A_DAY, number_format
    return row[column.key] if column.kind in ("distance", "money") else table.shown(row, column), number_format
