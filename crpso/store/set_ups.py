"""Named set-ups: what stays the same from one day's list to the next. Each is a JSON file in its owner's folder."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from crpso.errors import InputError
from crpso.exports.codec import Codec
from crpso.exports.saved_plan import to_json
from crpso.exports.saved_problem import NEWEST_FORMAT, problem_from, problem_to_dict
from crpso.exports.writing import is_disk_full, write_whole
from crpso.model import Problem
from crpso.readers.options import ReadOptions
from crpso.store.database import StoreError, data_folder
from crpso.store.shared_rows import digest_of, one_line

FORMAT = 1
MOST_SET_UPS = 50


@dataclass(frozen=True)
class SetUp:
    """`day` is a problem without stops. `options` are the choices that were made for a list with these `headers`."""

    name: str
    day: Problem
    headers: tuple[str, ...]
    options: ReadOptions


class SetUps:
    def __init__(self, owner: str, folder: Path | None = None) -> None:
        self._folder = (folder or data_folder()) / "set-ups" / digest_of(owner)

    def all(self) -> tuple[list[SetUp], int]:
        """The last used first, and the number of files that are damaged or from a newer release."""
        found, paths = [], list(self._folder.glob("*.json"))
        for path in paths:
            with suppress(OSError, ValueError, KeyError, TypeError):
                found.append((path.stat().st_mtime_ns, _set_up(path.read_bytes())))
        return [set_up for _, set_up in sorted(found, key=lambda pair: -pair[0])], len(paths) - len(found)

    def save(self, set_up: SetUp) -> None:
        """In place of one with the same name."""
        if not (name := one_line(set_up.name)):
            raise InputError("Give the set-up a name, such as Weekdays.")
        document = {
            "format": FORMAT,
            "plan_format": NEWEST_FORMAT,
            "name": name,
            "day": problem_to_dict(set_up.day),
            "headers": list(set_up.headers),
            "options": Codec().write(set_up.options, ReadOptions),
        }
        with _writing("The set-up was not saved"):
            if not self._path(name).exists() and len(list(self._folder.glob("*.json"))) >= MOST_SET_UPS:
                raise InputError(f"You have {MOST_SET_UPS} set-ups, which is the most. Delete one first.")
            for folder in (self._folder.parents[1], self._folder.parent, self._folder):
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_whole(self._path(name), to_json(document))

    def note_use(self, name: str) -> None:
        with suppress(OSError):
            if self._path(name).exists():
                self._path(name).touch()

    def delete(self, name: str) -> None:
        with _writing("The set-up was not deleted"):
            self._path(name).unlink(missing_ok=True)

    def clear(self) -> None:
        with _writing("The set-ups were not deleted"), suppress(FileNotFoundError):
            shutil.rmtree(self._folder)

    def _path(self, name: str) -> Path:
        return self._folder / f"{digest_of(name.casefold())[:32]}.json"


def _set_up(content: bytes) -> SetUp:
    saved, codec = json.loads(content), Codec()
    if saved["format"] > FORMAT or saved["plan_format"] > NEWEST_FORMAT:
        raise InputError("A newer crpso saved it.")
    return SetUp(
        codec.read_key(saved, "name", str),
        problem_from(saved["day"]),
        codec.read_key(saved, "headers", tuple[str, ...]),
        codec.read_key(saved, "options", ReadOptions),
    )


@contextmanager
def _writing(failure: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "the disk is full" if is_disk_full(error) else "the data folder is read-only or out of reach"
        raise StoreError(f"{failure}: {cause}.") from error
