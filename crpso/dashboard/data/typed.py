"""Positions and hours as the Data page shows them, and as they are typed into it."""

import math
from collections.abc import Iterable
from contextlib import suppress

from crpso.errors import InputError
from crpso.model import Place, Window
from crpso.model.units import format_hours
from crpso.readers.columns.table import Column
from crpso.readers.report import Report, quoted
from crpso.readers.rows.windows import windows_of
from crpso.readers.values.positions import parse_pair


def position_text(place: Place, geographic: bool) -> str:
    return f"{place.y:.9g}, {place.x:.9g}" if geographic else f"{place.x:.12g}, {place.y:.12g}"


def typed_position(text: str, geographic: bool) -> tuple[float, float]:
    """As (x, y)."""
    pair = parse_pair(text)
    if pair is None:
        wanted = "latitude and longitude, such as 52.09, 5.12" if geographic else "x and y, such as 40, 50"
        raise InputError(f"{quoted(text)} is not a position. Write its {wanted}." if text else f"Give its {wanted}.")
    x, y = pair if pair[0].is_longitude or not geographic else pair[::-1]
    return x.value, y.value


def windows_text(windows: Iterable[tuple[float, float]], geographic: bool) -> str:
    return "; ".join(filter(None, (format_hours(*window, geographic) for window in windows)))


def typed_windows(text: str, geographic: bool) -> tuple[Window, ...]:
    report = Report()
    windows = windows_of({"window": Column(1, "", [text.strip()], [1])}, [1], geographic, None, report)
    if report.bad_cells:
        raise InputError(f"{quoted(text)} {report.bad_cells[0].problem}.")
    return windows.of_row[0]


def typed_hours(text: str, geographic: bool) -> Window:
    """A depot's or a yard's one span. A lone time is when it opens."""
    try:
        windows = typed_windows(text, geographic)
    except InputError as error:
        try:
            windows = typed_windows(f"from {text}", geographic)
        except InputError:
            raise error from None
    if len(windows) > 1:
        raise InputError(f"{quoted(text)} is two spans, but a depot or yard has one. Keep one.")
    return windows[0] if windows else Window(0.0, math.inf)


def typed_time(text: str) -> float:
    """A time of day, in minutes."""
    with suppress(InputError):
        for window in typed_windows(f"from {text}", True):
            if window.close == math.inf:
                return window.open
        if not text.strip("0:. "):
            return 0.0
    raise InputError(f"{quoted(text)} is not a time. Write one such as 13:30.")
