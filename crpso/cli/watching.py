"""A search as seen from a terminal: a progress bar, and Ctrl-C that keeps the best plan."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bar

from crpso.model import Problem
from crpso.model.objective import objective_of
from crpso.solvers import Progress, Settings, warm_up


@contextmanager
def progress_bar(problem: Problem, settings: Settings) -> Iterator[Callable[[Progress], None]]:
    """Gets the solver ready, then gives the `on_progress` that moves the bar. Only a terminal is shown one."""
    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Bar(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Getting the solver ready. The first run compiles it, for up to a minute.", total=None)
        warm_up(settings.method, problem)
        bar.reset(task, total=1.0, description="Searching")

        def show(progress: Progress) -> None:
            left_out = f", {progress.point.unserved} unserved" if progress.point.unserved else ""
            text, bound = objective_of(problem).text, progress.point.lower_bound
            best = text(progress.point.best) + (f", lower bound {text(bound)}" if bound else "")
            bar.update(task, completed=progress.fraction, description=f"Best {best}{left_out}. Ctrl-C keeps it.")

        yield show


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C or SIGTERM sets the event; a second one ends the program as usual."""
    stop = threading.Event()
    usual: dict[int, Any] = {signal.SIGINT: signal.default_int_handler, signal.SIGTERM: signal.SIG_DFL}

    def interrupted(number: int, _: object) -> None:
        stop.set()
        signal.signal(number, usual[number])

    previous = {number: signal.signal(number, interrupted) for number in usual}
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
