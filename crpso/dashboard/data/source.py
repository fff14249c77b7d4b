"""A file with the choices that its user has made about it, which can be read again with others."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import Any

from crpso.errors import InputError
from crpso.model import Problem
from crpso.readers.building.assembly import problem_of
from crpso.readers.columns.layout import Layout, layout_of
from crpso.readers.formats.cells import Grid, Row
from crpso.readers.formats.delimited import split_row
from crpso.readers.formats.grids import grids_of, problem_name
from crpso.readers.options import ReadOptions
from crpso.readers.report import rows_named, without_flags

_serials = count()
Cell = tuple[str, int, int]  # sheet, row, column


@dataclass(frozen=True)
class SourceFile:
    name: str
    content: bytes
    options: ReadOptions = field(default_factory=ReadOptions)
    corrections: dict[Cell, str] = field(default_factory=dict)

    @cached_property
    def serial(self) -> int:
        """Different for every reading, so that widgets made for one never show another's values."""
        return next(_serials)

    def choosing(self, **options: Any) -> "SourceFile":
        return replace(self, options=replace(self.options, **options))

    @cached_property
    def grids(self) -> list[Grid]:
        grids = grids_of(self.content, self.options.encoding)
        corrected = ((grid, (self._corrected(grid, row) for row in grid.rows)) for grid in grids)
        return [replace(grid, rows=[row for row in rows if row.filled]) for grid, rows in corrected]

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.grids, self.options)

    @cached_property
    def outcome(self) -> Problem | InputError:
        try:
            problem = problem_of(self.layout, self.options, problem_name(self.name))
        except InputError as error:
            return error
        return replace(problem, notes=(*map(without_flags, problem.notes), *self.correction_notes))

    @property
    def correction_notes(self) -> list[str]:
        rows = sorted({row for _, row, _ in self.corrections})
        return [f"You corrected cells here, but not in the file itself, in {rows_named(rows)}."] if rows else []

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
