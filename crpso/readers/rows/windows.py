"""The time columns as each row's windows."""

import math
from typing import NamedTuple

from crpso.model import Window
from crpso.model.places import MOST_WINDOWS
from crpso.model.units import MINUTES_A_DAY
from crpso.readers.columns.column_roles import WINDOW_ROLES, time_unit_of
from crpso.readers.columns.table import Column, Roles
from crpso.readers.formats.cells import is_blank
from crpso.readers.report import Report, quoted, rows_named
from crpso.readers.rows.clocks import Clock
from crpso.readers.values.times import Moment, is_any_time, parse_moment, parse_spans

NOT_A_TIME = "is not a time. Write one such as 08:30, or leave it empty"
_ONE_PM, _SIX_AM, _LONGEST_NIGHT = 13 * 60, 6 * 60, 18 * 60


class Windows(NamedTuple):
    """`unit` is that of the bare numbers among the times, if there were any. `ready` shares their clock."""

    of_row: list[tuple[Window, ...]]
    unit: str | None
    ready: list[float | None]


class _Written(NamedTuple):
    row_index: int
    start: Moment | None
    end: Moment | None
    columns: tuple[Column, Column]


def windows_of(roles: Roles, rows: list[int], geographic: bool, unit: str | None, report: Report) -> Windows:
    written = [window for form in WINDOW_ROLES for window in _written(roles, form, len(rows), report)]
    moments = [moment for window in written for moment in (window.start, window.end) if moment]
    released = [moment_in(roles.get("ready"), index, report) for index in range(len(rows))]
    moments += filter(None, released)
    on_clock = geographic or any(not moment.bare for moment in moments)
    headers = {
        time_unit_of(roles[role].header) for role in (*WINDOW_ROLES[0], *WINDOW_ROLES[1], "ready") if role in roles
    }
    headers -= {None}
    header_unit = "minutes" if not on_clock else headers.pop() if len(headers) == 1 else None
    clock = Clock(moments, unit, header_unit, report)
    if on_clock and not geographic:
        report.note("Clock times were read as minutes. On a plane, one unit of distance takes one minute.")
    afternoon = any(moment.half or (clock.minutes(moment) or 0) >= _ONE_PM for moment in moments)

    found: list[list[Window]] = [[] for _ in rows]
    nights, all_day = [], []
    for index, start, end, columns in written:
        opens = clock.minutes(start) if start else 0.0
        closes = clock.minutes(end) if end else math.inf
        if opens is None or closes is None:
            report.bad_cells.append(columns[opens is not None].bad(index, NOT_A_TIME))
            continue
        if on_clock and opens == closes == 0:
            all_day.append(rows[index])
            continue
        if closes < opens and on_clock and end and not end.date and _is_night(opens, closes, afternoon):
            nights += [rows[index]] * (closes > 0)
            closes += MINUTES_A_DAY
        if closes < opens:
            remedy = "Use the 24-hour clock, or write a time on the next day as 05:00 +1" if on_clock else "Correct it"
            report.bad_cells.append(columns[1].bad(index, f"ends the window before it starts. {remedy}"))
            continue
        found[index] = _joined([*found[index], Window(opens, closes)])
        if len(found[index]) > MOST_WINDOWS:
            report.bad_cells.append(columns[0].bad(index, f"makes more than {MOST_WINDOWS} windows. Keep the best two"))
    if nights:
        report.note(f"The window ends on the next day, after midnight, in {rows_named(nights)}.")
    if on_clock and not afternoon and clock.unit in (None, "hours", "hhmm"):
        early = [row for row, windows in zip(rows, found, strict=True) if any(w.close <= _SIX_AM for w in windows)]
        if early:
            report.note(f"The window ends by 06:00 in {rows_named(early)}. For the afternoon, write 16:00 or 4 pm.")
    if all_day:
        report.note(f"A window from 0 to 0 was read as no window, in {rows_named(all_day)}.")
    if ("open" in roles) != ("close" in roles) and written:
        column, side = (roles["open"], "end") if "open" in roles else (roles["close"], "start")
        report.note(f"No column says when windows {side}: only {quoted(column.title)} limits them (--column).")
    ready = [moment and clock.minutes(moment) for moment in released]
    wrong = (index for index, moment in enumerate(released) if moment and ready[index] is None)
    report.bad_cells += [roles["ready"].bad(index, NOT_A_TIME) for index in wrong]
    return Windows([tuple(windows) for windows in found], clock.unit, ready)


def _written(roles: Roles, form: tuple[str, str, str], count: int, report: Report) -> list[_Written]:
    opens, closes, both = map(roles.get, form)
    windows = []
    if both:
        for index, cell in enumerate(both.cells):
            spans = [] if is_blank(cell) or is_any_time(cell) else parse_spans(cell)
            if spans is None:
                report.bad_cells.append(both.bad(index, "is not a window. Write one such as 08:00-12:00"))
            windows += [_Written(index, start, end, (both, both)) for start, end in spans or ()]
    elif either := opens or closes:
        for index in range(count):
            start, end = moment_in(opens, index, report), moment_in(closes, index, report)
            if start or end:
                windows.append(_Written(index, start, end, (opens or either, closes or either)))
    return windows


def moment_in(column: Column | None, index: int, report: Report) -> Moment | None:
    if column is None or is_blank(cell := column.cells[index]):
        return None
    moment = parse_moment(cell)
    if moment is None and not is_any_time(cell):
        report.bad_cells.append(column.bad(index, NOT_A_TIME))
    return moment


def _is_night(opens: float, closes: float, afternoon: bool) -> bool:
    """22:00 to 02:00 crosses midnight; 9 to 5 and 14:00 to 10:00 are more likely slips."""
    return closes == 0 or (afternoon and (closes <= _SIX_AM or closes + MINUTES_A_DAY - opens <= _LONGEST_NIGHT))


def _joined(windows: list[Window]) -> list[Window]:
    """Windows that overlap allow the same starts as one."""
    joined: list[Window] = []
    for window in sorted(windows):
        if joined and window.open <= joined[-1].close:
            joined[-1] = Window(joined[-1].open, max(joined[-1].close, window.close))
        else:
            joined.append(window)
    return joined
