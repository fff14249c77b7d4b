"""Turns all the times of one table into minutes: their unit, their dates and their zones are judged together."""

import datetime as dt
import re
from collections.abc import Sequence

from crpso.errors import InputError
from crpso.model.units import MINUTES_A_DAY, format_time
from crpso.readers.report import Report, quoted
from crpso.readers.values.measures import MINUTES_IN
from crpso.readers.values.times import Moment

_UNIT_WORDS = {
    "hours": "hours",
    "minutes": "minutes after midnight",
    "seconds": "seconds after midnight",
    "hhmm": "hours and minutes",
    "days": "a spreadsheet's parts of a day",
}
_MONTHS = ("jan|ene", "fe", "mar", "a[pvb]r", "ma[iy]", "jui?n", "jui?l", "a[uog]", "se", "o", "nov", "d")
_FIRST_UNIX_TIME = 3e8


class Clock:
    def __init__(
        self,
        moments: Sequence[Moment],
        unit: str | None,
        header_unit: str | None,
        report: Report,
        flag: str = "--time-unit",
    ) -> None:
        if unit not in (None, *_UNIT_WORDS):
            raise InputError(f"The unit of a time must be one of: {', '.join(_UNIT_WORDS)}.")
        bare = [moment for moment in moments if moment.bare]
        values = sorted(moment.value for moment in bare if moment.value > 0 and not _means_never(moment))
        if header_unit == "hours" and (not values or values[-1] > 48 or _guess_unit(bare, values) == "hhmm"):
            header_unit = None  # "opening hours" names no unit
        self.unit = unit or header_unit or (_guess_unit(bare, values) if values else None)
        self._dotted = self.unit == "hhmm" and bool(values) and values[-1] <= 48
        self._start = 0.0
        if values and (self.unit == "days" or values[0] > _FIRST_UNIX_TIME):
            self._start = self._bare(values[0]) // MINUTES_A_DAY * MINUTES_A_DAY * (values[0] > 1000)
        self._days = _day_numbers({moment.date for moment in moments if moment.date})
        self._zone = next((moment.zone for moment in moments if moment.zone), "")

        if values and not unit and not header_unit and self.unit:
            example = max(bare, key=lambda moment: (moment.value == values[len(values) // 2], moment.value % 1 > 0))
            words = "Unix time, in UTC" if values[0] > _FIRST_UNIX_TIME else _UNIT_WORDS[self.unit]
            reads = format_time(self.minutes(example) or 0.0, True)
            report.note(f"Times were read as {words}, so {example.text} is {reads} ({flag}).")
        if len(days := set(self._days.values())) > 1:
            first = min(self._days, key=self._days.__getitem__)
            report.note(f"The windows fall on {len(days)} dates. They make one plan, counted from {quoted(first)}.")
        if self._zone:
            report.note(f"Times are shown as the file writes them, in the zone {self._zone.upper()}.")

    def minutes(self, moment: Moment) -> float | None:
        """After the first day's midnight, or None for a time that cannot be."""
        if moment.bare:
            wrong = self.unit == "hhmm" and round(moment.value * (100 if self._dotted else 1)) % 100 >= 60
            return None if wrong or moment.value < 0 else max(0.0, round(self._bare(moment.value) - self._start, 6))
        if moment.date and moment.date not in self._days:
            return None
        shift = _offset(self._zone) - _offset(moment.zone) if moment.zone else 0
        return moment.value + MINUTES_A_DAY * self._days.get(moment.date, 0) + shift

    def _bare(self, value: float) -> float:
        if self.unit == "hhmm":
            hours, minutes = divmod(round(value * (100 if self._dotted else 1)), 100)
            return 60.0 * hours + minutes
        if self.unit == "days":
            return float(round(value * MINUTES_A_DAY))
        return value * MINUTES_IN[self.unit or "minutes"] / (1000 if value > 1000 * _FIRST_UNIX_TIME else 1)


def _means_never(moment: Moment) -> bool:
    return bool(re.fullmatch(r"9{4,}|10{5,}|2147483647", moment.text))


def _guess_unit(bare: list[Moment], values: list[float]) -> str:
    broken = [value for value in values if value % 1]
    if broken and (values[-1] <= 1.5 or (values[0] > 20_000 and values[-1] < min(80_000, values[0] + 8))):
        return "days"
    if values[-1] <= 36:
        hundredths = {round(value % 1 * 100, 4) for value in broken}
        in_clock_form = all(part % 5 == 0 and part < 60 for part in hundredths) and hundredths - {25, 50}
        return "hhmm" if in_clock_form else "hours"
    if values[len(values) * 3 // 4] > 2 * MINUTES_A_DAY:
        return "seconds"
    if broken or values[-1] > 2400 or any(value % 100 >= 60 for value in values):
        return "minutes"
    # 800 and 1230 are round on a clock; 600 and 840 are round as minutes.
    on_clock = sum(value % 100 % 15 == 0 or value % 100 == 59 for value in values)
    as_minutes = sum(value % 15 == 0 for value in values)
    padded = any(re.fullmatch(r"0\d{3}", moment.text) for moment in bare if moment.value)
    late = values[-1] > MINUTES_A_DAY and on_clock >= as_minutes
    return "hhmm" if padded or late or (on_clock > as_minutes and values[0] >= 400) else "minutes"


def _offset(zone: str) -> int:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (60 * int(digits[:2]) + int(digits[2:])) * (-1 if zone.startswith("-") else 1)


def _day_numbers(dates: set[str]) -> dict[str, int]:
    """Days after the first. Of day-first and month-first, the reading that keeps the dates closest is taken."""
    readings = [{text: day for text in dates if (day := _day(text, day_first))} for day_first in (True, False)]
    days = min(readings, key=lambda days: (-len(days), max(days.values(), default=0) - min(days.values(), default=0)))
    first = min(days.values(), default=0)
    return {text: day - first for text, day in days.items()}


def _day(text: str, day_first: bool) -> int | None:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if name := re.search(r"[a-z]+", text):
        month = next((number for number, start in enumerate(_MONTHS, 1) if re.match(start, name[0])), 0)
        day, year = numbers
    elif numbers[0] > 999:
        year, month, day = numbers
    else:
        day, month, year = numbers if day_first else (numbers[1], numbers[0], numbers[2])
    try:
        return dt.date(year + 2000 * (year < 100), month, day).toordinal()
    except ValueError:
        return None
