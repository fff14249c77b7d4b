"""The flags that replace the estimate with roads or a planner's own matrices."""

import argparse
import sys

from crpso.cli.progress import progress_bar
from crpso.errors import InputError, RoutingError
from crpso.model import Problem
from crpso.readers.matrices.matrix_files import DISTANCE_UNITS, DURATION_UNITS, with_matrices
from crpso.travel import on_roads


def add_road_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("roads (default: an estimate from straight lines)")
    source = group.add_mutually_exclusive_group()
    source.add_argument("--osrm", metavar="URL", help="take distances and durations from this OSRM server")
    source.add_argument("--distances", metavar="FILE", help="your own matrix, with ids along the top and the side")
    group.add_argument("--durations", metavar="FILE", help="likewise (default: from the distances and --speed)")
    group.add_argument("--distance-unit", choices=DISTANCE_UNITS, help="of --distances (default: worked out)")
    group.add_argument("--duration-unit", choices=DURATION_UNITS, help="of --durations (default: worked out)")


def with_roads(problem: Problem, arguments: argparse.Namespace) -> Problem:
    units = {"distance_unit": arguments.distance_unit, "duration_unit": arguments.duration_unit}
    if arguments.distances is not None:
        return with_matrices(problem, arguments.distances, arguments.durations, **units)
    if arguments.durations is not None or any(units.values()):
        raise InputError("--durations and the matrices' units go with --distances FILE. Give that too.")
    if arguments.osrm is None:
        return problem
    if arguments.speed or arguments.detour:
        print("Note: --speed and --detour shape only the estimate, so --osrm leaves them unused.", file=sys.stderr)
    with progress_bar() as report:
        try:
            return on_roads(problem, arguments.osrm, on_progress=lambda share: report(share, "Fetching roads"))
        except RoutingError as error:
            raise RoutingError(f"{error} Or leave out --osrm, to plan on the straight-line estimate.") from error
