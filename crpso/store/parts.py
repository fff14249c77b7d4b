"""The large parts of a visitor's work, each in a file named by its digest, so that only what changes is written."""

import hashlib
import json
import re
import zlib
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.exports.codec import Codec, Special
from crpso.exports.saved_plan import outcome_from, outcome_to_dict, to_json
from crpso.exports.writing import write_whole
from crpso.model import Problem, Travel
from crpso.solvers import Result
from crpso.store import replays
from crpso.travel import travel_from_dict, travel_to_dict

_DIGEST = re.compile(r"[0-9a-f]{64}")


class Part(NamedTuple):
    thing: Any
    digest: str
    children: tuple["Part", ...]

    def family(self) -> Iterator["Part"]:
        yield self
        for child in self.children:
            yield from child.family()


class Parts:
    """Holds problems, results and files' contents. What was one object when it was put is one when it is got."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._by_identity: dict[int, Part] = {}
        self._by_digest: dict[str, Part] = {}

    def put(self, thing: Any, content: Callable[[], bytes] | None = None) -> Part:
        known = self._by_identity.get(id(thing))
        if known and all((self._folder / part.digest).exists() for part in known.family()):
            return known
        children: list[Part] = []

        def refer(child: Any, content: Callable[[], bytes] | None = None) -> str:
            children.append(self.put(child, content))
            return children[-1].digest

        packed = content() if content else _packed(thing, refer)
        digest = hashlib.sha256(packed).hexdigest()
        if not (self._folder / digest).exists():
            write_whole(self._folder / digest, zlib.compress(packed, 1))
        return self._remember(Part(thing, digest, tuple(children)))

    def get(self, digest: str) -> Part:
        """Raises InputError if it, or a part of it, is missing or damaged."""
        if digest in self._by_digest:
            return self._by_digest[digest]
        children: list[Part] = []

        def follow(child: str) -> Any:
            children.append(self.get(child))
            return children[-1].thing

        thing = _unpacked(self._content(digest), follow)
        return self._remember(Part(thing, digest, tuple(children)))

    def hold_only(self, parts: Collection[Part]) -> None:
        """Let go of every other object."""
        self._by_identity = {id(part.thing): part for part in parts}
        self._by_digest = {part.digest: part for part in parts}

    def delete_all_but(self, digests: Collection[str]) -> None:
        for path in self._folder.glob("*"):
            if _DIGEST.fullmatch(path.name) and path.name not in digests:
                path.unlink(missing_ok=True)

    def _remember(self, part: Part) -> Part:
        self._by_identity[id(part.thing)] = self._by_digest[part.digest] = part
        return part

    def _content(self, digest: str) -> bytes:
        if not _DIGEST.fullmatch(digest) or not (path := self._folder / digest).exists():
            raise InputError("A part is missing.")
        try:
            return zlib.decompress(path.read_bytes())
        except zlib.error:
            path.unlink()  # or it would pass for a sound copy when the same thing is next put
            raise InputError("A part is damaged.") from None


def _packed(thing: Any, refer: Callable[..., str]) -> bytes:
    """A line that names its kind, then its content."""
    if isinstance(thing, bytes):
        return b"file\n" + thing
    if isinstance(thing, Travel):
        return b"travel\n" + to_json(travel_to_dict(thing))
    if isinstance(thing, Problem):
        return b"problem\n" + to_json(Codec({Travel: Special(refer, str)}).write(thing, Problem))
    if not isinstance(thing, Result):
        raise TypeError(f"{type(thing)} cannot be kept.")
    replay = refer(thing.history, lambda: b"replay\n" + (replays.pack(thing) or b"")) if thing.history else None
    return b"result\n" + to_json(outcome_to_dict(thing) | {"problem": refer(thing.plan.problem), "replay": replay})


def _unpacked(packed: bytes, follow: Callable[[str], Any]) -> Any:
    kind, _, content = packed.partition(b"\n")
    if kind == b"file":
        return content
    if kind == b"replay":
        return replays.unpack(content or None)
    saved = json.loads(content)
    if kind == b"travel":
        return travel_from_dict(saved)
    if kind == b"problem":
        return Codec({Travel: Special(str, follow)}).read(saved, Problem, "problem")
    result = outcome_from(saved, follow(saved["problem"]))
    return replace(result, history=follow(saved["replay"])) if saved["replay"] else result
