"""Reads planners' files: formats -> columns -> rows -> building, with notes on what was assumed."""

from collections.abc import Mapping, Sequence

from crpso.model import Coordinates, End, Problem, VehicleType
from crpso.model.problem import Aim
from crpso.readers.best_known_costs import best_known
from crpso.readers.building.assembly import problem_of
from crpso.readers.columns.layout import layout_of
from crpso.readers.formats.grids import SUFFIXES, content_of, grids_of, problem_name
from crpso.readers.options import DecimalMark, DurationUnit, ReadOptions, Source, TimeUnit, UrgentEnd
from crpso.travel.estimates import Rounding

__all__ = ["SUFFIXES", "best_known", "read"]


def read(
    source: Source,
    *,
    name: str = "",
    yards: int | Source | None = None,
    slots: int | None = None,
    end: End | None = None,
    depot: tuple[float, float] | Source | None = None,
    vehicles: int | None = None,
    capacity: float | None = None,
    fleet: Source | Sequence[VehicleType] | None = None,
    max_shift: float | None = None,
    speed: float | None = None,
    detour: float | None = None,
    rounding: Rounding | None = None,
    service: float | None = None,
    aim: Aim | None = None,
    margin: float | None = None,
    columns: Mapping[str, str | int | None] | None = None,
    fleet_columns: Mapping[str, str | int | None] | None = None,
    units: Mapping[str, str] | None = None,
    fleet_units: Mapping[str, str] | None = None,
    ignore: Sequence[str] | None = None,
    leave_out: Sequence[str] | None = None,
    keep: Sequence[str] | None = None,
    urgent: UrgentEnd | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    depot_row: str | None = None,
    coordinates: Coordinates | None = None,
    swap: bool = False,
    time_unit: TimeUnit | None = None,
    service_unit: DurationUnit | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> Problem:
    """Read a file, or its bytes. Each option is the command line's flag of that name; None leaves it to the file.

    `depot` is (latitude, longitude), or (x, y) on a plane. `columns` and `fleet_columns` map a role to a header or a
    column number, and `units` and `fleet_units` map it to a unit.
    The problem may still lack what `problem.missing` lists, and `problem.notes` says what was assumed.
    A file that cannot be used raises `InputError`.
    """
    options = ReadOptions(**{key: value for key, value in locals().items() if key not in ("source", "name")})
    return read_as(source, options, name)


def read_as(source: Source, options: ReadOptions, name: str = "") -> Problem:
    layout = layout_of(grids_of(content_of(source), options.encoding), options)
    return problem_of(layout, options, problem_name(name or ("" if isinstance(source, bytes) else str(source))))
