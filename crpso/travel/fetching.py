"""Puts a problem on roads: fetches, in blocks, every leg that is not yet known."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from crpso.errors import InputError, RoutingError
from crpso.model import Place, Problem, Travel
from crpso.travel.cache import FRESH_SECONDS, recall, remember
from crpso.travel.doubts import road_notes
from crpso.travel.osrm import OsrmServer, Position, TooBigError
from crpso.travel.roads import OFF_THE_MAP_METRES, Roads

BLOCK_SIDE = 100  # OSRM's default --max-table-size
SAMPLE_SIDE = 8
MOST_POSITIONS = 6_000
NOTE_START = "Travel: "


def on_roads(
    problem: Problem,
    url: str,
    *,
    on_progress: Callable[[float], None] | None = None,
    stop: threading.Event | None = None,
) -> Problem:
    """The problem with distances and durations from the OSRM server at `url`, and notes on doubtful places.

    `on_progress` gets the share that is done. A failure or a stop raises RoutingError: nothing is estimated instead.
    """
    server = OsrmServer(url)
    if not problem.geographic:
        raise InputError("Roads need latitudes and longitudes, but this data is planar. Give your own matrices.")
    places: dict[Position, Place] = {}
    for place in problem.places:
        places.setdefault((place.x, place.y), place)
    if not 0 < len(places) <= MOST_POSITIONS:
        raise InputError(f"Roads are fetched for 1 to {MOST_POSITIONS:,} positions, but there are {len(places):,}.")

    table, fetched = _Table(server, list(places), stop or threading.Event()), time.time()
    known = _known(problem.travel, server, table.positions)
    if known and table.reuse(known):
        fetched = known.fetched
    table.complete(on_progress or (lambda share: None))
    roads = Roads(list(places.values()), table.distance, table.duration, table.snaps, fetched, server)
    if problem.depot and (metres := roads.metres_off([problem.depot])[0]) > OFF_THE_MAP_METRES:
        raise RoutingError(
            f"The OSRM server's nearest road is {metres / 1000:,.0f} km from the depot. "
            "Check the depot's position, and that the server's map covers this region."
        )
    remember(server, roads)
    ignored = f"The address names {server.profile}, but osrm-routed has only the profile that it was built with."
    return with_travel(problem, roads, [ignored] if server.profile not in (None, "driving", "car") else [])


def extended(problem: Problem) -> Problem:
    """The problem with legs for places that were added or moved, from the server that this user named."""
    gap = problem.travel.gap(problem.places)
    if not gap:
        return problem
    if isinstance(problem.travel, Roads) and problem.travel.server:
        return on_roads(problem, problem.travel.server.url)
    raise InputError(gap)


def with_travel(problem: Problem, travel: Travel, notes: Iterable[str] = ()) -> Problem:
    """The problem with this source of distances. Notes on it, given or found, replace those on the last one."""
    problem = replace(problem, travel=travel)
    others = (note for note in problem.notes if not note.startswith(NOTE_START))
    return replace(problem, notes=(*others, *(NOTE_START + note for note in (*notes, *road_notes(problem)))))


def _known(travel: Travel, server: OsrmServer, positions: list[Position]) -> Roads | None:
    if isinstance(travel, Roads) and travel.server == server and time.time() - travel.fetched < FRESH_SECONDS:
        return travel
    return recall(server, positions)


class _Table:
    """Matrices in the making. The first position, the depot's, is in every request."""

    def __init__(self, server: OsrmServer, positions: list[Position], stop: threading.Event) -> None:
        self.server, self.positions, self.stop = server, positions, stop
        self.distance, self.duration = np.zeros((2, len(positions), len(positions)), np.float32)
        self.snaps = np.zeros((len(positions), 3))
        self.reused: list[int] = []

    def reuse(self, known: Roads) -> bool:
        """Copy the known legs, if a sample shows that the server still has the map that they came from."""
        row_of = {position: row for row, position in enumerate(known.positions)}
        ours = [row for row, position in enumerate(self.positions) if position in row_of]
        if len(ours) <= SAMPLE_SIDE:
            return False
        theirs = [row_of[self.positions[row]] for row in ours]
        picks = np.linspace(0, len(ours) - 1, SAMPLE_SIDE).astype(int).tolist()
        sample, known_sample = [ours[at] for at in picks], [theirs[at] for at in picks]
        self._fetch([(sample, sample)], lambda share: None)
        pairs = (self.distance, known.distance), (self.duration, known.duration)
        if not all(
            np.array_equal(new[np.ix_(sample, sample)], old[np.ix_(known_sample, known_sample)]) for new, old in pairs
        ):
            return False
        for new, old in pairs:
            new[np.ix_(ours, ours)] = old[np.ix_(theirs, theirs)]
        self.snaps[ours], self.reused = known.snaps[theirs], ours
        return True

    def complete(self, on_progress: Callable[[float], None]) -> None:
        everyone = list(range(len(self.positions)))
        new = sorted(set(everyone) - set(self.reused))
        self._fetch([*_blocks(new, everyone, BLOCK_SIDE), *_blocks(self.reused, new, BLOCK_SIDE)], on_progress)

    def _fetch(self, blocks: list[tuple[list[int], list[int]]], on_progress: Callable[[float], None]) -> None:
        waiting, done, total = deque(blocks), 0, sum(len(rows) * len(columns) for rows, columns in blocks)
        while waiting:
            if self.stop.is_set():
                raise RoutingError("Fetching the roads was stopped.")
            rows, columns = waiting[0]
            origins, destinations = ([self.positions[at] for at in side] for side in (rows, columns))
            try:
                block = self.server.table(origins, destinations, self.positions[0], self.stop)
            except TooBigError:
                side = max(len(rows), len(columns)) // 2
                if not side:
                    raise
                waiting = deque(part for larger in waiting for part in _blocks(*larger, side))
                continue
            waiting.popleft()
            self.distance[np.ix_(rows, columns)], self.duration[np.ix_(rows, columns)] = block.distance, block.duration
            self.snaps[rows], self.snaps[columns] = block.origin_snaps, block.destination_snaps
            done += len(rows) * len(columns)
            on_progress(done / total)


def _blocks(rows: list[int], columns: list[int], side: int) -> list[tuple[list[int], list[int]]]:
    return [
        (rows[row : row + side], columns[column : column + side])
        for row in range(0, len(rows), side)
        for column in range(0, len(columns), side)
    ]
