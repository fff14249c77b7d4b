"""A fleet's working hours and breaks, as fields of its vehicle types."""

import math

from crpso.model.units import MINUTES_A_DAY
from crpso.readers.columns.column_roles import time_unit_of
from crpso.readers.columns.table import Column, Roles
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, quoted, rows_named
from crpso.readers.rows.amounts import Values
from crpso.readers.rows.clocks import Clock
from crpso.readers.rows.windows import NOT_A_TIME, moment_in
from crpso.readers.values.times import Moment, is_any_time, parse_spans

TIME_ROLES = ("earliest_start", "latest_end", "break_from", "break_until", "break_end")
RANGE_ROLES = {"hours": ("earliest_start", "latest_end"), "break_window": ("break_from", "break_until")}

_EVENING, _SMALL_HOURS, _LONGEST_NIGHT = 18 * 60, 3 * 60, 13 * 60


def fleet_times(roles: Roles, on_earth: bool, options: ReadOptions, report: Report) -> dict[str, Values]:
    """Minutes after midnight, for those of `TIME_ROLES` that a column gives."""
    written: dict[str, tuple[Column, list[Moment | None]]] = {}
    for role, sides in RANGE_ROLES.items():
        if column := roles.get(role):
            spans = [_span_in(column, index, report) for index in range(len(column.cells))]
            written |= {side: (column, [span[at] for span in spans]) for at, side in enumerate(sides)}
    for role in TIME_ROLES:
        if column := roles.get(role):
            written[role] = column, [moment_in(column, index, report) for index in range(len(column.cells))]
    moments = [moment for _, found in written.values() for moment in found if moment]
    on_clock = on_earth or any(not moment.bare for moment in moments)
    units = {time_unit_of(column.header) for column, _ in written.values()} - {None}
    chosen = next((unit for role, unit in (options.fleet_units or {}).items() if role in written), None)
    header_unit = "minutes" if not on_clock else units.pop() if len(units) == 1 else None
    clock = Clock(moments, chosen, header_unit, report, f"--fleet-unit {next(iter(written), '')}=UNIT")

    times: dict[str, Values] = {}
    for role, (column, found) in written.items():
        times[role] = [moment and clock.minutes(moment) for moment in found]
        wrong = (index for index, moment in enumerate(found) if moment and times[role][index] is None)
        report.bad_cells += [column.bad(index, NOT_A_TIME) for index in wrong]
    if on_clock and times.keys() >= {"earliest_start", "latest_end"}:
        _past_midnight(times, written["latest_end"][0], report)
    return times


def _span_in(column: Column, index: int, report: Report) -> tuple[Moment | None, Moment | None]:
    cell = column.cells[index]
    if is_blank(cell) or is_any_time(cell):
        return None, None
    spans = parse_spans(cell) or []
    if len(spans) != 1:
        report.bad_cells.append(column.bad(index, "is not one span of time. Write one such as 07:00-15:00"))
    return spans[0] if spans else (None, None)


def _past_midnight(times: dict[str, Values], ends: Column, report: Report) -> None:
    """22:00 to 06:00 is a night shift. 16:00 to 08:00 is more likely a slip, and stays one."""
    nights = []
    for index, (start, end) in enumerate(zip(times["earliest_start"], times["latest_end"], strict=True)):
        if start is None or end is None or (end >= start and end):
            continue
        if not end or ((start >= _EVENING or end <= _SMALL_HOURS) and end + MINUTES_A_DAY - start <= _LONGEST_NIGHT):
            nights += [ends.rows[index]] * (end > 0)
            for role, values in times.items():
                if role != "earliest_start" and (time := values[index]) is not None and time < (start or math.ulp(0)):
                    values[index] = time + MINUTES_A_DAY
    if nights:
        report.note(f"{quoted(ends.title)} is on the next day, after midnight, in {rows_named(nights)}.")
