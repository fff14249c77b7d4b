"""A file with the choices that its user has made about it, which can be read again with others."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple

from crpso.dashboard.data.set_ups import with_set_up
from crpso.errors import InputError
from crpso.geocoding import Answer, Point
from crpso.model import Problem
from crpso.readers.building import side_files
from crpso.readers.building.assembly import Reading, reading_of
from crpso.readers.columns.fleet_layout import FleetLayout
from crpso.readers.columns.layout import Layout, layout_of
from crpso.readers.columns.table import Roles
from crpso.readers.formats.cells import Grid, Row
from crpso.readers.formats.delimited import split_row
from crpso.readers.formats.grids import grids_of, problem_name
from crpso.readers.options import ReadOptions
from crpso.readers.questions import Question
from crpso.readers.report import BadCellsError, rows_named, without_flags
from crpso.store.set_ups import SetUp

_serials = count()
_UNPLACED = "has no place on the map yet"
Cell = tuple[str, int, int]  # sheet, row, column


class _Attempt(NamedTuple):
    reading: Reading | InputError
    addresses: tuple[str, ...]  # of the rows without a position


@dataclass(frozen=True)
class SourceFile:
    """`answers` are for its addresses, and `left_out` the rows whose address was given up.

    `by_hand` holds depots that were supplied since, which its rows or its fleet may name.
    """

    name: str
    content: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    corrections: dict[Cell, str] = field(default_factory=dict)
    answers: dict[str, Answer] = field(default_factory=dict)
    left_out: tuple[int, ...] = ()
    by_hand: Problem | None = None
    set_up: SetUp | None = None
    set_up_overrules: bool = False

    @cached_property
    def serial(self) -> int:
        """Different for every reading, so that widgets made for one never show another's values."""
        return next(_serials)

    def choosing(self, **options: Any) -> "SourceFile":
        return self.with_options(replace(self.options, **options))

    def with_options(self, options: ReadOptions) -> "SourceFile":
        return replace(self, options=options, left_out=self.left_out if options.sheet == self.options.sheet else ())

    @cached_property
    def grids(self) -> list[Grid]:
        grids = grids_of(self.content, self.options.encoding)
        corrected = ((grid, (self._corrected(grid, row) for row in grid.rows)) for grid in grids)
        return [replace(grid, rows=[row for row in rows if row.filled]) for grid, rows in corrected]

    @cached_property
    def layout(self) -> Layout:
        layout = layout_of(self.grids, self.options)
        return layout.without(set(self.left_out)) if self.left_out else layout

    @property
    def roles(self) -> Roles:
        """With those that only the fleet explains, such as a column for one of its skills."""
        reading = self._attempt.reading
        return reading.roles if isinstance(reading, Reading) else self.layout.roles

    @cached_property
    def fleet_layout(self) -> FleetLayout | None:
        """Of its fleet's file or sheet, even while that cannot be read."""
        if isinstance(reading := self._attempt.reading, Reading):
            return reading.fleet
        with suppress(InputError):
            fleet = (
                self.options.fleet if isinstance(self.options.fleet, bytes) else self.layout.side_sheets.get("fleet")
            )
            return side_files.fleet_layout(fleet, self.options) if fleet else None
        return None

    @cached_property
    def outcome(self) -> Problem | InputError:
        if isinstance(reading := self._attempt.reading, InputError):
            return reading
        problem = replace(reading.problem, notes=(*map(without_flags, reading.problem.notes), *self.correction_notes))
        try:
            return with_set_up(problem, self.set_up, overrule=self.set_up_overrules) if self.set_up else problem
        except InputError as error:
            return replace(problem, notes=(f"A set-up was not used. {error}", *problem.notes))

    @property
    def questions(self) -> tuple[Question, ...]:
        return reading.questions if isinstance(reading := self._attempt.reading, Reading) else ()

    @property
    def addresses(self) -> tuple[str, ...]:
        return self._attempt.addresses

    @cached_property
    def unplaced(self) -> tuple[str, ...]:
        """The addresses that keep it from being read."""
        lacking = (address for address in self.addresses if not self.answers.get(address, Answer()).point)
        return tuple(lacking) if isinstance(self.outcome, InputError) else ()

    @cached_property
    def unplaced_rows(self) -> dict[int, str]:
        cells = self.outcome.cells if isinstance(self.outcome, BadCellsError) else ()
        return {cell.row: cell.value for cell in cells if cell.problem == _UNPLACED}

    @cached_property
    def so_far(self) -> Problem | InputError:
        """The rows that can be read already."""
        return self.choosing(skip_bad_rows=True).outcome

    @property
    def correction_notes(self) -> list[str]:
        rows = sorted({row for _, row, _ in self.corrections})
        notes = [f"You corrected cells here, but not in the file itself, in {rows_named(rows)}."] if rows else []
        left_out = f"Left out as asked, because their address has no place: {rows_named(sorted(self.left_out), 100)}."
        return notes + [left_out] * bool(self.left_out)

    @cached_property
    def _attempt(self) -> _Attempt:
        asked: dict[str, None] = {}

        def locate(addresses: Sequence[str]) -> list[Point | str]:
            asked.update(dict.fromkeys(addresses))
            return [self.answers.get(address, Answer()).point or _UNPLACED for address in addresses]

        try:
            options = replace(self.options, locate=locate)
            return _Attempt(
                reading_of(
                    self.layout,
                    options,
                    problem_name(self.name),
                    self.by_hand or (self.set_up.day if self.set_up else None),
                ),
                tuple(asked),
            )
        except InputError as error:
            return _Attempt(error, tuple(asked))

    def _corrected(self, grid: Grid, row: Row) -> Row:
        changes = self._corrections_by_row.get((grid.name, row.number))
        if not changes:
            return row
        if 0 in changes:  # the whole row was typed again
            return Row(row.number, split_row(changes[0], grid.separator))
        cells = row.cells + [""] * (max(changes) - len(row.cells))
        return Row(row.number, [changes.get(column, cell) for column, cell in enumerate(cells, 1)])

    @cached_property
    def _corrections_by_row(self) -> dict[tuple[str, int], dict[int, str]]:
        rows: dict[tuple[str, int], dict[int, str]] = {}
        for (sheet, row, column), text in self.corrections.items():
            rows.setdefault((sheet, row), {})[column] = text
        return rows
