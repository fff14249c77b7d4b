"""Settles a sweep by racing: further seeds go only to the settings that are still in the running."""

from collections import Counter

from crpso.experiments.findings import Findings
from crpso.experiments.sweep import MOST_RUNS, Point

MOST_SETTLING_SEEDS = 48
FEWEST_SETTLING_SEEDS = 3


def next_round(findings: Findings, most_runs: int = MOST_RUNS) -> tuple[tuple[Point, int], ...]:
    """The sweep's `further` runs that double the contenders' seeds, or as many as fit. None once it is settled.

    Doubling keeps the looks at the result few, since each is one more chance of a false verdict.
    """
    if findings.settled:
        return ()
    sweep, points = findings.sweep, [cell.point for cell in findings.contenders]
    had = Counter(point for point, _ in sweep.runs)
    room = min(most_runs, MOST_RUNS) - len(sweep.runs)
    wanted = min(MOST_SETTLING_SEEDS, max(FEWEST_SETTLING_SEEDS, 2 * min(had[point] for point in points)))
    further: list[tuple[Point, int]] = []
    for seed in range(wanted):
        layer = [(point, seed) for point in points if had[point] <= seed]
        if len(further) + len(layer) > room:
            break
        further += layer
    return tuple(further)
