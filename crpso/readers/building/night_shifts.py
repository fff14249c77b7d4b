"""A night shift: windows in the small hours belong to the morning after the vehicles leave."""

import math
from dataclasses import replace

from crpso.model import Customer, Problem, Window, Yard
from crpso.model.units import MINUTES_A_DAY, format_time
from crpso.readers.report import Report, listed, quoted

_NOON, _EVENING = 12 * 60, 16 * 60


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

    def for_customer(customer: Customer) -> Customer:
        windows = sorted(map(tomorrow, customer.windows))
        if len(windows) == 2 and windows[0].close > windows[1].open:
            windows = [Window(windows[0].open, max(window.close for window in windows))]
        return replace(customer, windows=tuple(windows))

    def for_yard(yard: Yard) -> Yard:
        opens, closes = tomorrow(Window(yard.open, yard.close))
        return replace(yard, open=opens if yard.open else 0.0, close=closes)

    changed = replace(
        problem, customers=tuple(map(for_customer, problem.customers)), yards=tuple(map(for_yard, problem.yards))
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
    windows = [window for customer in problem.customers for window in customer.windows if window.close < math.inf]
    crosses = any(window.open < MINUTES_A_DAY < window.close for window in windows)
    by_day = any(window.open < _EVENING and window.close > 10 * 60 for window in windows)
    if not crosses or by_day:
        return None
    return min(window.open for window in windows if window.open >= _EVENING)
