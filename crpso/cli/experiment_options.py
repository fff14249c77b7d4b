"""The flags, the progress bar and the output that `sweep` and `bench` share."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from crpso.errors import InputError
from crpso.experiments.executor import Executor


def add_experiment_options(parser: argparse.ArgumentParser, seeds: int) -> None:
    group = parser.add_argument_group("runs")
    group.add_argument(
        "--seeds", type=int, default=seeds, metavar="N", help=f"how many, from --seed (default: {seeds})"
    )
    group.add_argument("--workers", type=int, metavar="N", help="runs at a time (default: one for each core)")
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
    group.add_argument("--json", action="store_true", help="print every run as one JSON object")


def executor_from(arguments: argparse.Namespace) -> Executor:
    return Executor(workers=arguments.workers, scheduler=arguments.scheduler)


@contextmanager
def runs_bar() -> Iterator[Callable[[int, int], None]]:
    """Yields `show(done, total)`, which draws on standard error if that is a terminal."""
    console = Console(stderr=True)
    columns = ("Runs", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal, refresh_per_second=2
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def write_output(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
