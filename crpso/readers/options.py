"""What a user can supply or overrule when a file is read."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Literal, get_args

from crpso.errors import InputError
from crpso.model import Coordinates, End, VehicleType
from crpso.model.problem import Aim
from crpso.travel.estimates import Rounding

Source = str | PathLike[str] | bytes
TimeUnit = Literal["hours", "minutes", "seconds", "hhmm", "days"]
DurationUnit = Literal["hours", "minutes", "seconds", "days"]
DecimalMark = Literal["point", "comma"]
UrgentEnd = Literal["highest", "lowest"]
# For each address, its (longitude, latitude), or why it has none.
Locate = Callable[[Sequence[str]], Sequence[tuple[float, float] | str]]

NONE = "none"  # as a column or a depot row: the file has none, whatever it seems


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each field is a flag of the command line. None leaves it to the file."""

    yards: int | Source | None = None
    slots: int | None = None
    end: End | None = None
    depot: tuple[float, float] | Source | None = None
    vehicles: int | None = None
    capacity: float | None = None
    fleet: Source | Sequence[VehicleType] | None = None
    max_shift: float | None = None
    speed: float | None = None
    detour: float | None = None
    rounding: Rounding | None = None
    service: float | None = None
    aim: Aim | None = None
    margin: float | None = None
    locate: Locate | None = None

    columns: Mapping[str, str | int | None] | None = None
    fleet_columns: Mapping[str, str | int | None] | None = None
    units: Mapping[str, str] | None = None
    fleet_units: Mapping[str, str] | None = None
    ignore: Sequence[str] | None = None
    leave_out: Sequence[str] | None = None
    keep: Sequence[str] | None = None
    urgent: UrgentEnd | None = None
    sheet: str | None = None
    header_row: int | None = None
    encoding: str | None = None
    decimal: DecimalMark | None = None
    time_unit: TimeUnit | None = None
    service_unit: DurationUnit | None = None
    coordinates: Coordinates | None = None
    depot_row: str | None = None
    swap: bool = False
    skip_bad_rows: bool = False

    def __post_init__(self) -> None:
        for name, allowed in (
            ("decimal", DecimalMark),
            ("time_unit", TimeUnit),
            ("service_unit", DurationUnit),
            ("coordinates", Coordinates),
            ("end", End),
            ("aim", Aim),
            ("urgent", UrgentEnd),
            ("rounding", Rounding),
        ):
            if getattr(self, name) not in (None, *get_args(allowed)):
                raise InputError(f"The {name.replace('_', ' ')} must be one of: {', '.join(get_args(allowed))}.")
        for name, least in (("yards", 0), ("slots", 0), ("vehicles", 1), ("header_row", 0)):
            value = getattr(self, name)
            if isinstance(value, int | float) and not (value >= least and value % 1 == 0):
                raise InputError(f"The {name.replace('_', ' ')} must be a whole number, {least} or more.")
        for name, words in (("capacity", "capacity"), ("max_shift", "longest shift")):
            value = getattr(self, name)
            if value is not None and not 0 < value <= math.inf:
                raise InputError(f"The {words} must be above 0.")
        for name, words in (("service", "service time"), ("margin", "margin")):
            value = getattr(self, name)
            if value is not None and not 0 <= value < math.inf:
                raise InputError(f"The {words} must be a number of minutes, 0 or more, not {value:g}.")
        for name in ("ignore", "leave_out", "keep"):
            if isinstance(value := getattr(self, name), str):
                object.__setattr__(self, name, (value,))

    def ignores(self, title: str) -> bool:
        return any(" ".join(ignored.split()).casefold() == title.casefold() for ignored in self.ignore or ())
