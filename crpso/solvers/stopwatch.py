"""A search's clock, which stands still while the search is held for someone to watch."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Stopwatch:
    def __init__(self) -> None:
        # Seconds counted so far, and since when it has been running. One value, as any thread may read it.
        self._state: tuple[float, float | None] = 0.0, time.perf_counter()

    @property
    def seconds(self) -> float:
        counted, since = self._state
        return counted if since is None else counted + time.perf_counter() - since

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._state = self.seconds, None
        try:
            yield
        finally:
            self._state = self.seconds, time.perf_counter()
