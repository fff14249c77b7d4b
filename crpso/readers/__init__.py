"""Reads planners' files: bytes -> grid -> table -> columns -> problem, with notes on what was assumed."""

from pathlib import PurePath
from typing import Any

from crpso.model import Problem
from crpso.readers.assembly import problem_of
from crpso.readers.grids import SUFFIXES, content_of, grids_of
from crpso.readers.known import best_known
from crpso.readers.layout import layout_of
from crpso.readers.options import ReadOptions, Source

__all__ = ["SUFFIXES", "best_known", "read"]


def read(source: Source, *, name: str = "", **options: Any) -> Problem:
    """Read a file, or its bytes. `options` are the input flags of the command line, such as `capacity=200`.

    The problem may still lack what `problem.missing` lists, and `problem.notes` says what was assumed.
    A file that cannot be used raises `InputError`.
    """
    chosen = ReadOptions(**{option: value for option, value in options.items() if value is not None})
    layout = layout_of(grids_of(content_of(source), chosen.encoding), chosen)
    return problem_of(layout, chosen, problem_name(name or ("" if isinstance(source, bytes) else str(source))))


def problem_name(file_name: str) -> str:
    path = PurePath(file_name)
    return path.stem if path.suffix[1:].lower() in SUFFIXES else path.name
