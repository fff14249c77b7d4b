"""How much evening out evens and costs, and whether a what-if depends on the plan that it starts from.

python -m benchmarks.replanning [FILE ...]
"""

import argparse
from pathlib import Path
from typing import get_args

from crpso import Result, Settings, read, solve
from crpso.solvers.replanning import Measure, even_out, spread, what_if, yard_closes, yards_never_fill

ASSETS = Path(__file__).parents[1] / "assets"
EXAMPLES = [ASSETS / name for name in ("city.csv", "clustered.txt", "random.txt")]


def evening(result: Result) -> None:
    for by in get_args(Measure):
        evened = even_out(result, by)
        was, now = spread(result.plan, by), spread(evened.plan, by)
        print(
            f"  even {by}: {was.least:.0f}–{was.most:.0f} becomes {now.least:.0f}–{now.most:.0f}, "
            f"for {evened.plan.distance / result.plan.distance - 1:+.1%} in distance "
            f"and {evened.seconds / result.seconds - 1:.1f} times the first search's time"
        )


def asking(good: Result) -> None:
    """An honest answer is about the same from a poor plan as from a good one."""
    poor = solve(good.plan.problem, Settings(method="crpso", particles=20, iterations=20))
    busiest = good.plan.parked.most_common(1)[0][0]
    for start in (good, poor):
        for scenario in (yard_closes(start.plan, busiest), yards_never_fill(start.plan)):
            change = what_if(start, scenario).difference
            print(
                f"  from {start.plan.distance:,.1f}, if {scenario.condition}: "
                f"{change.distance:+.2f} in distance, {change.served:+} served"
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=EXAMPLES)
    for path in parser.parse_args().files:
        result = solve(read(path))
        print(f"{path.name}: {result.plan.distance:,.1f} with {len(result.plan.routes)} vehicles")
        evening(result)
        if result.plan.parked:
            asking(result)


if __name__ == "__main__":
    main()
