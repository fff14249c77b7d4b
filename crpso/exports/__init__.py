"""A result as a file to hand out or to keep. Each format's libraries load only when it is asked for."""

import importlib
import os
from pathlib import Path
from typing import Literal

from crpso.errors import InputError
from crpso.exports.saved_plan import is_saved_plan, load, result_to_dict
from crpso.exports.writing import is_disk_full, write_whole
from crpso.solvers import Result

__all__ = [
    "SUFFIXES",
    "export",
    "export_for_driver",
    "is_saved_plan",
    "load",
    "require_writable",
    "result_to_dict",
    "save",
]

_MODULES = {
    ".xlsx": "workbook",
    ".csv": "flat_csv",
    ".geojson": "geojson",
    ".json": "saved_plan",
    ".html": "report",
    ".zip": "driver_files",
    ".gpx": "gpx",
}
SUFFIXES = tuple(_MODULES)


def export(result: Result, suffix: str) -> bytes:
    """The content of a file with one of the `SUFFIXES`."""
    return importlib.import_module(f"crpso.exports.{_module_for(suffix)}").render(result)


def export_for_driver(result: Result, vehicle: int, suffix: Literal[".html", ".gpx"]) -> bytes:
    """One vehicle's own file."""
    from crpso.exports.gpx import gpx
    from crpso.exports.report import driver_pages

    return gpx(result.plan, vehicle) if suffix == ".gpx" else driver_pages(result.plan, vehicle)[vehicle]


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the format that the suffix names. A failed write leaves any earlier file as it was."""
    content = export(result, Path(path).suffix)
    try:
        write_whole(Path(path).resolve(), content)
    except OSError as error:
        remedy = "Free some space" if is_disk_full(error) else "Close it if it is open"
        raise InputError(f"Cannot write {path}: {error.strerror}. {remedy}, or choose another place.") from None


def require_writable(path: str | os.PathLike[str]) -> None:
    """Refuse a path that `save` would refuse, before a long search rather than after it."""
    target = Path(path)
    _module_for(target.suffix)
    if not target.parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {target.parent}. Create it first.")
    if target.is_dir() or not os.access(target.parent, os.W_OK):
        raise InputError(f"Cannot write {path}. Choose another name or folder.")


def _module_for(suffix: str) -> str:
    if suffix.lower() not in _MODULES:
        given = f"as {suffix}" if suffix else "without a suffix"
        raise InputError(f"A plan cannot be saved {given}. End the name in one of {', '.join(SUFFIXES)}.")
    return _MODULES[suffix.lower()]
