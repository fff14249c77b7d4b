"""Times and distances as a planner reads them: clock time and kilometres where the data is geographic."""

import math

MINUTES_A_DAY = 24 * 60


def format_time(time: float, geographic: bool) -> str:
    """08:30, or 01:15 +1 on the next day. No limit is empty text."""
    if not math.isfinite(time):
        return ""
    if not geographic:
        return format_amount(time)
    day, minute = divmod(round(time), MINUTES_A_DAY)
    if (day, minute) == (1, 0):
        return "24:00"
    return f"{minute // 60:02}:{minute % 60:02}" + (f" {day:+}" if day else "")


def format_hours(opens: float, closes: float, geographic: bool) -> str:
    """08:00–10:00, or from 14:00. Hours without a limit are empty text."""
    start, end = format_time(opens, geographic), format_time(closes, geographic)
    return f"{start}–{end}" if end else f"from {start}" if opens else ""


def format_duration(duration: float, geographic: bool) -> str:
    if not geographic or not math.isfinite(duration):
        return format_amount(duration)
    hours, minutes = divmod(round(duration), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


def format_distance(distance: float, geographic: bool) -> str:
    return f"{distance:,.1f} km" if geographic else f"{distance:,.2f}"


def format_amount(amount: float) -> str:
    """Up to three decimals, without trailing zeros."""
    return f"{amount:,.3f}".rstrip("0").rstrip(".") if math.isfinite(amount) else "no limit"


def format_load(amount: float, unit: str | None) -> str:
    """With its unit, if that is known."""
    return f"{format_amount(amount)} {unit}" if unit and math.isfinite(amount) else format_amount(amount)
