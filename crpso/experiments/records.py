"""A folder of instances, and the published records that its records.csv gives for them."""

import csv
import math
from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from crpso.errors import InputError
from crpso.readers import SUFFIXES

RECORDS_FILE = "records.csv"
_COLUMNS = ("set", "instance", "rounding", "record")


class Instance(NamedTuple):
    """In a published set, `name` is SET/INSTANCE, and `record` is the cost under `rounding`, back to the depot."""

    path: Path
    name: str
    rounding: str | None = None
    record: float | None = None


def instances_in(folder: Path, patterns: Sequence[str]) -> list[Instance]:
    """The folder may hold published sets, or be one of them."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Give the folder that holds the instances.")
    found = _published(folder) or _published(folder.resolve().parent, only=folder.resolve().name) or _plain(folder)
    chosen = [
        each
        for each in found
        for names in [(each.path.stem, each.path.name, each.name, set_of(each.name))]
        if any(fnmatch(name.lower(), pattern.lower()) for pattern in patterns for name in names if name)
    ]
    if not chosen:
        raise InputError(f"No file in {folder} matches {', '.join(patterns)} and ends in {', '.join(SUFFIXES)}.")
    return chosen


def set_of(name: str) -> str:
    return name.rpartition("/")[0]


def _plain(folder: Path) -> list[Instance]:
    """Its own files, or else those of its subfolders. A name has its suffix only where that tells two apart."""
    files = _files(folder)
    if not files:
        subfolders = [path for path in sorted(folder.iterdir()) if path.is_dir()]
        return [each._replace(name=f"{sub.name}/{each.name}") for sub in subfolders for each in _named(_files(sub))]
    return _named(files)


def _named(paths: list[Path]) -> list[Instance]:
    stems = Counter(path.stem for path in paths)
    return [Instance(path, path.stem if stems[path.stem] == 1 else path.name) for path in paths]


def _files(folder: Path) -> list[Path]:
    paths = sorted(folder.iterdir()) if folder.is_dir() else []
    return [path for path in paths if path.is_file() and path.suffix.lower().lstrip(".") in SUFFIXES]


def _published(folder: Path, only: str | None = None) -> list[Instance]:
    """A file that records.csv does not list has no record, and the rounding of its set."""
    path = folder / RECORDS_FILE
    if not path.is_file() or (only and only.encode() not in path.read_bytes()):
        return []
    instances = []
    for name, records in _records(path).items():
        usual, _ = next(iter(records.values()))
        for each in _named(_files(folder / name)) if only in (None, name) else ():
            instances.append(Instance(each.path, f"{name}/{each.name}", *records.get(each.path.stem, (usual, None))))
    return instances


def _records(path: Path) -> dict[str, dict[str, tuple[str, float | None]]]:
    rows = csv.DictReader(path.read_text(encoding="utf-8-sig", errors="replace").splitlines(), restval="")
    if not set(_COLUMNS) <= set(rows.fieldnames or ()):
        raise InputError(f"{path} needs the columns {', '.join(_COLUMNS)}. Add them, or rename the file.")
    sets: dict[str, dict[str, tuple[str, float | None]]] = {}
    for row in rows:
        try:
            record = float(row["record"])
        except ValueError:
            record = math.nan
        if not 0 < record < math.inf:
            raise InputError(f"Row {rows.line_num} of {path}, column “record”: it must be a number above 0.")
        sets.setdefault(row["set"], {})[row["instance"]] = (row["rounding"] or "none", record)
    return sets
