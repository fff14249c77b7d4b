"""Reads an extract's addresses, towns and streets into an SQLite file in the cache, once for each extract."""

import hashlib
import re
import sqlite3
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from crpso.errors import InputError, RoutingError
from crpso.geocoding.answers import OnProgress, Point
from crpso.geocoding.matching import house_numbers
from crpso.geocoding.spelling import key_of, name_keys
from crpso.travel.cache import cache_folder
from crpso.travel.extracts import fingerprint, require_extract

FORMAT = 1
STEPS_A_DEGREE = 1e6  # of the integers in a street's line
CELLS_A_DEGREE = 100
# How far from its centre a name is still used, in kilometres.
SETTLEMENTS = {"city": 15.0, "town": 5.0, "village": 2.0, "hamlet": 0.7}
DISTRICTS = {"borough": 4.0, "suburb": 2.0, "quarter": 1.2, "neighbourhood": 0.8}
_RANKS = {
    **dict.fromkeys(("motorway", "trunk", "primary", "motorway_link", "trunk_link", "primary_link"), 0),
    **dict.fromkeys(("secondary", "tertiary", "secondary_link", "tertiary_link"), 1),
    **dict.fromkeys(("residential", "unclassified", "living_street", "pedestrian", "road"), 2),
}
_TRANSLATED_NAME = re.compile(r"name(:[a-z]{2})?")
_BYTES_AN_OBJECT = 150  # of a usual .pbf, for the progress bar alone
_TABLES = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE houses (street, key, name, number, town, postcode, x, y);
CREATE TABLE street_keys (key, street, PRIMARY KEY (key, street)) WITHOUT ROWID;
CREATE TABLE towns (key, name, reach, is_settlement, x, y);
CREATE TABLE streets (id INTEGER PRIMARY KEY, street, name, rank, x, y, line);
CREATE VIRTUAL TABLE street_boxes USING rtree (id, west, east, south, north, lowest_rank, highest_rank);
"""
_INDEXES = f"""
CREATE INDEX house_by_number ON houses (street, key);
CREATE INDEX street_by_name ON streets (street);
CREATE INDEX key_by_start ON street_keys (substr(key, 1, 3));
CREATE INDEX key_by_middle ON street_keys (substr(key, 4, 3));
CREATE INDEX town_by_key ON towns (key);
CREATE INDEX town_by_name ON towns (name);
CREATE INDEX town_by_latitude ON towns (y);
CREATE TABLE cells AS SELECT CAST(x * {CELLS_A_DEGREE} AS INT) AS east, CAST(y * {CELLS_A_DEGREE} AS INT) AS north,
    town, postcode, count(*) AS houses FROM houses GROUP BY 1, 2, 3, 4;
CREATE INDEX cell_by_position ON cells (east, north);
PRAGMA user_version = {FORMAT};
"""


def index_folder() -> Path:
    return cache_folder() / "maps"


def index_path(extract: Path) -> Path:
    """Where its index is, or will be."""
    require_extract(extract)
    place = hashlib.sha256(str(extract.resolve()).encode(errors="replace")).hexdigest()[:12]
    return index_folder() / f"{FORMAT}-{place}-{fingerprint(extract.resolve())}.sqlite"


def opened(index: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{index.resolve().as_uri()}?mode=ro&immutable=1", uri=True)


def indexed(
    extract: Path, on_progress: OnProgress = lambda share, doing: None, stop: threading.Event | None = None
) -> Path:
    """The extract's index. It is made again, in place of the last, only when the extract has changed."""
    index = index_path(extract)
    if index.is_file():
        return index
    try:
        index.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=index.parent, ignore_cleanup_errors=True) as scratch:
            draft = Path(scratch, "index")
            with closing(sqlite3.connect(draft)) as database:
                _fill(database, extract, Path(scratch), on_progress, stop or threading.Event())
            draft.replace(index)
    except (OSError, sqlite3.Error) as error:
        raise RoutingError("The extract's index could not be written. Check that the cache's disk has room.") from error
    for older in set(index.parent.glob(f"*-{index.name.split('-')[1]}-*.sqlite")) - {index}:
        with suppress(OSError):
            older.unlink()
    return index


def _fill(
    database: sqlite3.Connection, extract: Path, scratch: Path, on_progress: OnProgress, stop: threading.Event
) -> None:
    database.executescript(_TABLES)
    writer, expected = _Writer(database), extract.stat().st_size / _BYTES_AN_OBJECT
    try:
        for count, (tags, line) in enumerate(_features(extract, scratch, stop)):
            writer.add(tags, line)
            if not count % 2_000:
                on_progress(count / (count + expected / 3), f"Indexing the map: {writer.houses:,} addresses so far")
    except (RuntimeError, ValueError) as error:
        raise InputError(f"{extract.name} cannot be read. Check that it is a whole OpenStreetMap extract.") from error
    if stop.is_set():
        raise RoutingError("Indexing the map was stopped.")
    on_progress(0.95, f"Indexing the map: sorting {writer.houses:,} addresses")
    database.executescript(_INDEXES)


def _features(extract: Path, scratch: Path, stop: threading.Event) -> Iterator[tuple[Any, list[Point]]]:
    """The tags and the points of each object that may be a house, a town or a street."""
    import osmium  # only indexing needs it

    # On disk, the nodes' positions need no memory that the system cannot take back.
    storage = "flex_mem" if "," in str(scratch) else f"sparse_file_array,{scratch / 'nodes'}"
    objects = osmium.FileProcessor(str(extract)).with_locations(storage)
    outlines: dict[int, dict[str, str]] = {}
    found: Any
    for found in objects.with_filter(osmium.filter.KeyFilter("addr:housenumber", "highway", "place")):
        tags = found.tags
        if stop.is_set():
            return
        if found.is_node():
            yield tags, [(found.lon, found.lat)] if found.location.valid() else []
        elif found.is_way():
            if "addr:housenumber" in tags or ("highway" in tags and ("name" in tags or tags["highway"] in _RANKS)):
                yield tags, [(node.lon, node.lat) for node in found.nodes if node.location.valid()]
        elif "addr:housenumber" in tags:  # a building with a courtyard
            outer = [member.ref for member in found.members if member.type == "w" and member.role != "inner"]
            outlines |= {way: {key: value for key, value in tags if key.startswith("addr:")} for way in outer[:1]}
    positions: Any = objects.node_location_storage
    ways = osmium.FileProcessor(str(extract), osmium.osm.WAY).with_filter(osmium.filter.IdFilter(list(outlines)))
    for found in ways if outlines else ():
        with suppress(KeyError):
            yield outlines[found.id], [(at.lon, at.lat) for at in (positions.get(node.ref) for node in found.nodes)]


class _Writer:
    def __init__(self, database: sqlite3.Connection) -> None:
        self.database, self.houses = database, 0
        self._street = lru_cache(maxsize=20_000)(self._add_names)

    def add(self, tags: Any, line: list[Point]) -> None:
        if not line:
            return
        if "addr:housenumber" in tags:
            self._add_house(tags, line)
        if len(line) > 1 and "highway" in tags:
            self._add_street(tags, line)
        elif len(line) == 1 and (reach := (SETTLEMENTS | DISTRICTS).get(tags.get("place"))) and "name" in tags:
            keys = {key for name in _names(tags) for key in name_keys(name)}
            rows = [(key, tags["name"], reach, tags["place"] in SETTLEMENTS, *line[0]) for key in keys]
            self.database.executemany("INSERT INTO towns VALUES (?, ?, ?, ?, ?, ?)", rows)

    def _add_house(self, tags: Mapping[str, str], line: list[Point]) -> None:
        if name := tags.get("addr:street") or tags.get("addr:place"):
            x, y = (round((min(axis) + max(axis)) / 2, 6) for axis in zip(*line, strict=True))
            number, street = tags["addr:housenumber"], self._street(name)
            rest = name, number, tags.get("addr:city", ""), tags.get("addr:postcode", ""), x, y
            rows = [(street, key, *rest) for key in house_numbers(number)]
            self.database.executemany("INSERT INTO houses VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)
            self.houses += 1

    def _add_street(self, tags: Any, line: list[Point]) -> None:
        name, rank = tags.get("name", ""), _RANKS.get(tags["highway"])
        steps = (np.array(line) * STEPS_A_DEGREE).round().astype("<i4").tobytes() if rank is not None else None
        row = self._street(name, *_names(tags)) if name else "", name, rank, *line[len(line) // 2], steps
        row_id = self.database.execute("INSERT INTO streets VALUES (NULL, ?, ?, ?, ?, ?, ?)", row).lastrowid
        if rank is not None:
            across, up = zip(*line, strict=True)
            box = row_id, min(across), max(across), min(up), max(up), rank, rank
            self.database.execute("INSERT INTO street_boxes VALUES (?, ?, ?, ?, ?, ?, ?)", box)

    def _add_names(self, name: str, *translations: str) -> str:
        street = key_of(name)
        rows = [(key, street) for each in {name, *translations} for key in name_keys(each)]
        self.database.executemany("INSERT OR IGNORE INTO street_keys VALUES (?, ?)", rows)
        return street


def _names(tags: Any) -> list[str]:
    return [value for key, value in tags if _TRANSLATED_NAME.fullmatch(key)]
