"""Columns of numbers: loads, volumes, slots, and service times with their unit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from statistics import median

from crpso.model.units import format_amount
from crpso.readers.columns.column_roles import roles_of, time_unit_of
from crpso.readers.columns.table import Column
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, quoted
from crpso.readers.values.measures import MINUTES_IN
from crpso.readers.values.numbers import LARGEST, decimal_mark, is_ambiguous, parse_number, split_unit, without_currency
from crpso.readers.values.times import parse_duration

Values = list[float | None]


class Amounts:
    """Reads the numeric columns of one table, whose cells together tell what 1,250 means."""

    def __init__(self, columns: Iterable[Column], separator: str, options: ReadOptions, report: Report) -> None:
        self._chosen = {"point": ".", "comma": ",", None: None}[options.decimal]
        self._of_file = decimal_mark(split_unit(cell)[0] for column in columns for cell in column.sample)
        self._separator = separator
        self._report = report

    def read(
        self,
        column: Column,
        wanted: Sequence[int],
        *,
        signed: bool = False,
        whole: bool = False,
        units: bool = False,
        money: bool = False,
    ) -> Values:
        """A value for each row. It is None for a blank or a bad cell, and for a row that is not `wanted`.

        With `units`, the caller sees to the unit in a cell. Otherwise most cells must have the same one, or none may.
        """
        values: Values = [None] * len(column.cells)
        texts = ((index, column.cells[index]) for index in wanted if not is_blank(column.cells[index]))
        cells = {index: split_unit(without_currency(text) if money else text) for index, text in texts}
        mark = self._mark(column, [text for text, _ in cells.values()])
        counts = Counter(unit.removesuffix("s") for _, unit in cells.values() if unit)
        usual = counts.most_common(1)[0][0] if counts else ""
        for index, (text, own) in cells.items():
            number, unit = parse_number(text, mark or "."), "" if units else own
            if number is None or abs(number) > LARGEST or (unit and (signed or counts[usual] <= len(cells) / 2)):
                problem = "is not a plain number. Write one such as 12.5"
            elif mark is None and is_ambiguous(text):
                problem = "may have a decimal comma or a thousands separator. Say which mark is decimal (--decimal)"
            elif unit and unit.removesuffix("s") != usual:
                problem = f"is not in {usual}, as the other rows are. Use one unit"
            elif number < 0 and not signed:
                problem = "is below 0. Write 0 or more"
                problem += ", and put what is collected in a column called pickup" * (
                    "demand" in roles_of(column.header)
                )
            elif whole and number % 1:
                problem = "is not a whole number. Round it"
            else:
                values[index] = number
                continue
            self._report.bad_cells.append(column.bad(index, problem))
        return values

    def durations(
        self, column: Column, wanted: Sequence[int], unit: str | None, likely: str | None, flag: str
    ) -> Values:
        """In minutes. `unit` is the user's word for bare numbers; `likely` is what the windows were in, or shift."""
        spelled = {i: length for i in wanted if (length := parse_duration(column.cells[i])) is not None}
        bare = self.read(column, [index for index in wanted if index not in spelled])
        positive = [value for value in bare if value]
        unit = unit or time_unit_of(column.header)
        if positive and not unit:
            unit = _duration_unit(positive, likely)
            example = f"{format_amount(positive[0])} is {format_amount(positive[0] * MINUTES_IN[unit])} minutes"
            if unit != "minutes":
                self._report.note(f"{quoted(column.title)} was read as {unit}, so {example} ({flag}).")
            else:
                self._report.note(f"{quoted(column.title)} was read as minutes ({flag}).")
        scale = MINUTES_IN[unit or "minutes"]
        values: Values = [None if value is None else round(value * scale, 4 if scale > 60 else 9) for value in bare]
        # 10:00 is ten minutes, not ten hours, where the whole column is like it.
        short = {i: length for i, length in spelled.items() if column.cells[i].count(":") == 1}
        if short and unit != "hours" and likely != "shift" and median(short.values()) >= 180:
            spelled |= {index: length / 60 for index, length in short.items()}
            self._report.note(f"{quoted(column.title)} was read as minutes and seconds ({flag}).")
        for index, length in spelled.items():
            values[index] = length
        return values

    def _mark(self, column: Column, texts: list[str]) -> str | None:
        doubtful = next((text for text in texts if is_ambiguous(text)), None)
        if self._chosen or doubtful is None:
            return self._chosen or "."
        own = decimal_mark(texts)
        mark = own or self._of_file or ("." if "." in doubtful and self._separator != ";" else None)
        if mark and (mark not in doubtful or (not own and (mark == "," or self._separator == ";"))):
            value = f"{parse_number(doubtful, mark):g}"
            self._report.note(f"In {quoted(column.title)}, {quoted(doubtful)} was read as {value} (--decimal).")
        return mark


def _duration_unit(values: list[float], likely: str | None) -> str:
    if likely == "shift":
        if max(values) < 1:
            return "days"
        return "hours" if max(values) <= 24 else "seconds" if min(values) > 2 * 1440 else "minutes"
    if max(values) < 0.06:
        return "days"
    if median(values) < 1 or (likely == "hours" and max(values) <= 3 and any(value % 1 for value in values)):
        return "hours"
    return "seconds" if median(values) >= (30 if likely == "seconds" else 180) else "minutes"
