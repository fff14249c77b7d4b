"""The flags that replace the estimate with roads or a planner's own matrices."""

import argparse

from crpso.model import Problem


def add_road_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument_group("roads")


def with_roads(problem: Problem, arguments: argparse.Namespace) -> Problem:
    return problem
