"""How many stops a margin keeps from being late when legs vary, and at what price.

python -m benchmarks.delays FOLDER/solomon/{R105,RC102,R201}.txt

The target: with a margin of 10 and legs that vary by 20%, a fifth of the late stops or fewer, and nobody unserved.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from crpso import Settings, read, solve
from crpso.model.ranking import short_of_margin
from crpso.solvers.replanning import simulate_delays


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--margin", type=float, default=10)
    parser.add_argument("--variation", type=float, default=0.2)
    parser.add_argument("--as-published", action="store_true", help="no yards, and every route back to the depot")
    arguments = parser.parse_args()
    for path in arguments.files:
        problem = read(path, yards=0, end="depot") if arguments.as_published else read(path)
        plain, spare = (solve(replace(problem, margin=m), Settings(threads=1)).plan for m in (0, arguments.margin))
        was, now = (simulate_delays(plan, arguments.variation, days=10_000).late_stops for plan in (plain, spare))
        print(
            f"{path.stem}: {was:.2f} late stops a day become {now:.2f} ({now / (was or 1):.1%} of them), "
            f"for {spare.cost / plain.cost - 1:+.1%} in cost and {len(spare.routes) - len(plain.routes):+} vehicles; "
            f"{len(spare.unserved)} unserved, {len(short_of_margin(spare))} short of the margin"
        )


if __name__ == "__main__":
    main()
