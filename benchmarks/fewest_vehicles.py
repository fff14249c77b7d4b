"""How few vehicles serve Solomon's 56 back to the depot: by the aim, and by a large fixed cost instead.

python -m benchmarks.fewest_vehicles FOLDER [SECONDS]

FOLDER holds solomon/ and published/solomon_optima.csv.
"""

import csv
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import mean

import crpso

LARGE_FIXED_COST = 10_000


def measure(seconds: float, by_aim: bool, path: Path) -> tuple[int, float]:
    problem = crpso.read(path, yards=0, end="depot")
    dear = [replace(kind, fixed_cost=LARGE_FIXED_COST) for kind in problem.fleet]
    problem = replace(problem, aim="vehicles") if by_aim else replace(problem, fleet=tuple(dear))
    plan = crpso.solve(problem, crpso.Settings(time_limit=seconds, threads=1)).plan
    if plan.unserved:
        raise SystemExit(f"{path.stem}: {len(plan.unserved)} unserved.")
    return len(plan.routes), plan.distance


def main() -> None:
    folder, seconds = Path(sys.argv[1]), float(sys.argv[2]) if sys.argv[2:] else 5.0
    records = list(csv.DictReader((folder / "published" / "solomon_optima.csv").read_text().splitlines()))
    paths = [folder / "solomon" / f"{record['instance']}.txt" for record in records]
    print("| By | Vehicles | Fewest known | Files at the fewest | Their distance above the record | Above the fewest |")
    print("|---" * 6 + "|")
    for label, by_aim in (("The aim", True), (f"A fixed cost of {LARGE_FIXED_COST:,}", False)):
        with ProcessPoolExecutor() as pool:
            found = list(zip(records, pool.map(partial(measure, seconds, by_aim), paths), strict=True))
        level = [
            distance / float(record["distance_with_fewest"]) - 1
            for record, (vehicles, distance) in found
            if vehicles == int(record["fewest_vehicles"])
        ]
        above = [record["instance"] for record, (vehicles, _) in found if vehicles > int(record["fewest_vehicles"])]
        used, fewest = sum(vehicles for _, (vehicles, _) in found), sum(int(r["fewest_vehicles"]) for r in records)
        print(f"| {label} | {used} | {fewest} | {len(level)} | {mean(level):.2%} | {', '.join(above)} |", flush=True)


if __name__ == "__main__":
    main()
