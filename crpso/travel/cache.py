"""Keeps recent road matrices on disk, so that the next run asks only about new places. It is never needed."""

import hashlib
import os
import time
import uuid
import zipfile
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

import numpy as np
import platformdirs

from crpso.travel.matrices import Point
from crpso.travel.osrm import OsrmServer, Position
from crpso.travel.roads import Roads

FORMAT = 1
FRESH_SECONDS = 7 * 24 * 3600
MOST_FILES = 20
MOST_BYTES = 500_000_000
UNREADABLE = (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile)


def cache_folder() -> Path:
    moved = os.environ.get("CRPSO_DATA_DIR")
    return Path(moved) / "cache" if moved else platformdirs.user_cache_path("crpso", appauthor=False)


def recall(server: OsrmServer, positions: Collection[Position]) -> Roads | None:
    """The fresh matrices from this server that know the most of these positions."""
    wanted, shared = set(positions), {}
    for path in (cache_folder() / "roads").glob(f"{_prefix(server)}-*.npz"):
        with suppress(*UNREADABLE), path.open("rb") as file, np.load(file) as kept:
            if time.time() - float(kept["fetched"]) < FRESH_SECONDS:
                known = wanted.intersection(map(tuple, kept["positions"].tolist()))
                shared[path] = len(known), path.stat().st_mtime
    best = max(shared, key=shared.__getitem__, default=None)
    if best and shared[best][0]:
        with suppress(*UNREADABLE), best.open("rb") as file, np.load(file) as kept:
            points = [Point("place", "", x, y) for x, y in kept["positions"].tolist()]
            return Roads(points, kept["distance"], kept["duration"], kept["snaps"], float(kept["fetched"]), server)
    return None


def remember(server: OsrmServer, roads: Roads) -> None:
    folder, positions = cache_folder() / "roads", np.array(roads.positions)
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        draft = folder / f"{uuid.uuid4().hex}.npz"
        matrices = {"distance": roads.distance, "duration": roads.duration}
        np.savez(draft, allow_pickle=False, positions=positions, snaps=roads.snaps, fetched=roads.fetched, **matrices)
        draft.replace(folder / f"{_prefix(server)}-{hashlib.sha256(positions.tobytes()).hexdigest()[:16]}.npz")
    with suppress(OSError):
        _prune(folder)


def _prefix(server: OsrmServer) -> str:
    return f"{FORMAT}-{hashlib.sha256(server.url.encode()).hexdigest()[:16]}"


def _prune(folder: Path) -> None:
    used = 0
    for rank, path in enumerate(sorted(folder.glob("*.npz"), key=lambda path: -path.stat().st_mtime)):
        status = path.stat()
        used += status.st_size
        if rank >= MOST_FILES or (rank and used > MOST_BYTES) or time.time() - status.st_mtime > FRESH_SECONDS:
            path.unlink()
