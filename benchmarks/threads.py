"""The hybrid on two threads against one. A seed gives both the same plan, so the times compare equal quality.

python -m benchmarks.threads [FILE ...]
"""

import statistics
import sys
from pathlib import Path

import crpso

REPEATS = 3


def measure(problem: crpso.Problem) -> tuple[float, float]:
    """The median seconds at the default effort. The two take turns, so that both meet the same noise."""
    pairs = [[crpso.solve(problem, crpso.Settings(threads=threads)) for threads in (1, 2)] for _ in range(REPEATS)]
    if any(one.plan.routes != two.plan.routes for one, two in pairs):
        sys.exit(f"{problem.name}: the plan depends on the number of threads.")
    return statistics.median(one.seconds for one, _ in pairs), statistics.median(two.seconds for _, two in pairs)


def main() -> None:
    paths = [Path(word) for word in sys.argv[1:]] or sorted((Path(__file__).parents[1] / "assets").glob("*.txt"))
    print("| Instance | One thread, s | Two, s | Ratio |")
    print("|---" * 4 + "|")
    for path in paths:
        one, two = measure(crpso.read(path))
        print(f"| {path.stem} | {one:.2f} | {two:.2f} | {two / one:.2f} |", flush=True)


if __name__ == "__main__":
    main()
