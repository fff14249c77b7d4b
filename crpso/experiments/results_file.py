"""The benchmark's results on disk: a line of JSON for each run, added as it ends, so that any run can be resumed."""

import hashlib
import json
import re
from dataclasses import asdict, astuple, replace
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.experiments.peers import PEERS
from crpso.experiments.trial import Outcome, Trial
from crpso.model import Problem, Route, check
from crpso.model.fields import beyond_format_1, fields_of
from crpso.solvers import Settings
from crpso.travel import travel_to_dict

FORMAT = 2
TITLE = "bench results"
# What format 1 can say. A file keeps that number until a run needs more.
_FIRST_ENTRANTS = {"hybrid", "crpso", "pso", "milp", "pyvrp-nearest", "pyvrp-per-yard", "ortools", "vroom"}
_FIRST_SETTINGS = {
    "method", "particles", "iterations", "cp", "cg", "inertia_start", "inertia_end", "seed", "time_limit", "threads",
    "yard_rule", "pooling",
}  # fmt: skip


class Key(NamedTuple):
    data: str
    peer: str | None
    settings: Settings


class ResultsFile:
    """Runs are keyed by data, entrant, settings and seed. A later line replaces an earlier one with its key."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._format = 1
        self._records: dict[Key, dict[str, Any]] = {}
        self._digests: dict[int, tuple[Problem, str]] = {}
        try:
            lines = path.read_bytes().splitlines() if path.exists() else []
        except OSError as error:
            raise InputError(f"Cannot read the results file {path}: {error.strerror}.") from None
        if lines:
            self._load(lines)

    def find(self, trial: Trial) -> Outcome | None:
        """The stored run, whose routes pass through the checker again."""
        record = self._records.get(self._key(trial))
        if record is None:
            return None
        if record["failure"]:
            return Outcome(failure=record["failure"], seconds=record["seconds"])
        routes = [Route(**route) for route in record["routes"]]
        return Outcome.of(check(trial.problem, routes, trial.settings.yard_rule), record["seconds"])

    def trials_of(self, problem: Problem) -> list[Trial]:
        """Every stored run on this data, whatever its entrant and settings."""
        digest = self._digest(problem)
        return [Trial(problem, key.settings, key.peer) for key in self._records if key.data == digest]

    def add(self, trial: Trial, outcome: Outcome) -> None:
        key = self._key(trial)
        usual = asdict(Settings())
        settings = {k: v for k, v in asdict(trial.settings).items() if k in _FIRST_SETTINGS or v != usual[k]}
        self._records[key] = record = {
            "instance": trial.problem.name,
            "data": key.data,
            "entrant": trial.entrant,
            "version": _version(trial),
            "settings": settings,
            "distance": outcome.distance,
            "cost": outcome.cost,
            "unserved": outcome.unserved,
            "seconds": outcome.seconds,
            "failure": outcome.failure,
            "routes": [{k: v for k, v in asdict(route).items() if v or k != "reloads"} for route in outcome.routes],
        }
        reloads = any(route.reloads for route in outcome.routes)
        if self._format == 1 and (reloads or trial.entrant not in _FIRST_ENTRANTS or set(settings) != _FIRST_SETTINGS):
            self._raise_format()
        self._append(json.dumps(record))

    def require_writable(self) -> None:
        self._append("")

    def _append(self, line: str) -> None:
        try:
            with self.path.open("a", encoding="utf-8") as file:
                # Each record opens its own line, so one cut short by a kill cannot spoil the next.
                file.write(("" if file.tell() else _header(self._format)) + (line and "\n" + line))
        except OSError as error:
            raise InputError(f"Cannot write the results file {self.path}: {error.strerror}.") from None

    def _raise_format(self) -> None:
        """The header keeps its length, so no run is ever written again."""
        self.require_writable()
        try:
            with self.path.open("r+b") as file:
                raised = re.sub(rb'("format":\s*)1', rb"\g<1>%d" % FORMAT, file.readline())
                file.seek(0)
                file.write(raised)
        except OSError as error:
            raise InputError(f"Cannot write the results file {self.path}: {error.strerror}.") from None
        self._format = FORMAT

    def _load(self, lines: list[bytes]) -> None:
        header, *records = map(_parsed, lines)
        if not header or header.get("crpso") != TITLE:
            raise InputError(f"{self.path} is not a results file of crpso bench. Name another file.")
        if header.get("format") not in (1, FORMAT):
            raise InputError(f"{self.path} has format {header.get('format')}, not {FORMAT}. Upgrade crpso to read it.")
        self._format = header["format"]
        for number, record in enumerate(records, 2):
            if record is None:
                continue  # cut short, so that run is made again
            try:
                peer = record["entrant"] if record["entrant"] in PEERS else None
                self._records[Key(record["data"], peer, Settings(**record["settings"]))] = {
                    "failure": str(record["failure"]),
                    "seconds": float(record["seconds"]),
                    "routes": [asdict(Route(**route)) for route in record["routes"]],
                }
            except (KeyError, TypeError, ValueError):
                raise InputError(f"Line {number} of {self.path} is damaged. Delete that line.") from None

    def _key(self, trial: Trial) -> Key:
        return Key(self._digest(trial.problem), trial.peer, trial.settings)

    def _digest(self, problem: Problem) -> str:
        if id(problem) not in self._digests:
            self._digests[id(problem)] = (problem, _digest(problem))
        return self._digests[id(problem)][1]


def _header(number: int) -> str:
    return json.dumps({"crpso": TITLE, "format": number})


def _digest(problem: Problem) -> str:
    """Of all that bears on a plan. The file's name does not."""
    things = [*(replace(place, name="", extra={}) for place in problem.places), *problem.fleet]
    parts = [*map(_values, things), *map(astuple, problem.pins)]
    later = {name: value for name, value in beyond_format_1(problem).items() if name != "other_depots"}
    data = [parts, problem.end, travel_to_dict(problem.travel, []), *([later] if later else [])]
    return hashlib.sha256(json.dumps(data, sort_keys=True, default=sorted).encode()).hexdigest()[:16]


def _values(thing: object) -> list[Any]:
    """Later fields count only where they are given, so that the digests of format 1 stay as they were."""
    later = beyond_format_1(thing)
    first = [getattr(thing, name) for name, field in fields_of(type(thing)).items() if field.since == 1]
    return [*first, later] if later else first


def _version(trial: Trial) -> str | None:
    peer = PEERS.get(trial.entrant)
    return None if peer and not peer.installed else version(peer.package if peer else "crpso")


def _parsed(line: bytes) -> dict[str, Any] | None:
    try:
        value = json.loads(line)
    except ValueError:
        return None
    return value if isinstance(value, dict) else None
