"""A night shift: windows in the small hours belong to the morning after the vehicles leave."""

import math
from dataclasses import replace
from typing import Any

from crpso.model import Customer, Problem, VehicleType, Window, Yard
from crpso.model.units import MINUTES_A_DAY, format_time
from crpso.readers.report import Report, listed, quoted

_EARLY, _NOON, _EVENING = 10 * 60, 12 * 60, 16 * 60
_FLEET_TIMES = ("earliest_start", "break_from", "break_until", "latest_end")


def across_midnight(problem: Problem, report: Report, *, like: Problem | None = None) -> Problem:
    """`like` is a problem whose shift these places join."""
    evening = _start_of_night(like or problem)
    if not problem.geographic or evening is None:
        return problem
    last = problem.depot.close - MINUTES_A_DAY if problem.depot else math.inf

    def tomorrow(window: Window) -> Window:
        if window.close < min(evening, _NOON + 1) or (window.close < evening and window.open <= last < math.inf):
            return Window(window.open + MINUTES_A_DAY, window.close + MINUTES_A_DAY)
        return window

    def moment(time: float) -> float:
        return time + MINUTES_A_DAY * (0 < time < min(evening, _EARLY))

    def for_customer(customer: Customer) -> Customer:
        windows = sorted(map(tomorrow, customer.windows))
        if len(windows) == 2 and windows[0].close > windows[1].open:
            windows = [Window(windows[0].open, max(window.close for window in windows))]
        return replace(customer, windows=tuple(windows), ready=customer.ready and moment(customer.ready))

    def for_vehicles(kind: VehicleType) -> VehicleType:
        times: dict[str, Any] = {
            name: moment(time) for name in _FLEET_TIMES if (time := getattr(kind, name)) is not None
        }
        # Hours such as 08:00 to 17:00 belong to the day shift, and stay where they are.
        return replace(kind, **times) if list(times.values()) == sorted(times.values()) else kind

    def for_yard(yard: Yard) -> Yard:
        opens, closes = tomorrow(Window(yard.open, yard.close))
        return replace(yard, open=opens if yard.open else 0.0, close=closes)

    changed = replace(
        problem,
        customers=tuple(map(for_customer, problem.customers)),
        yards=tuple(map(for_yard, problem.yards)),
        fleet=tuple(map(for_vehicles, problem.fleet)),
    )
    moved = [quoted(new.label) for old, new in zip(problem.places, changed.places, strict=True) if old != new]
    if moved:
        report.note(
            f"This is a night shift from {format_time(evening, True)}, so earlier times fall on the next day, for "
            f"{listed(moved)}. To say otherwise, let the depot open in the morning."
        )
    return changed


def _start_of_night(problem: Problem) -> float | None:
    depot = problem.depot
    if depot and depot.open > 0:
        overnight = depot.open >= _NOON and MINUTES_A_DAY < depot.close < math.inf
        return depot.open if depot.open < MINUTES_A_DAY and (overnight or depot.open >= _EVENING) else None
    starts = [kind.earliest_start or 0.0 for kind in problem.fleet]
    if starts and _EVENING <= min(starts) < MINUTES_A_DAY:
        return min(starts)
    windows = [window for customer in problem.customers for window in customer.windows if window.close < math.inf]
    crosses = any(window.open < MINUTES_A_DAY < window.close for window in windows)
    by_day = any(window.open < _EVENING and window.close > 10 * 60 for window in windows)
    if not crosses or by_day:
        return None
    return min(window.open for window in windows if window.open >= _EVENING)
