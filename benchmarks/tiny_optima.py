"""How often `hybrid`, at its default effort, finds the brute-force optimum of a random problem of five customers.

python -m benchmarks.tiny_optima [PROBLEMS]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import Any

import crpso
from crpso.model.ranking import rank
from tests.brute_force import brute_force
from tests.strategies import ENDS, random_problem

FIRST_SEED = 10_000  # the tests use the first few hundred
KINDS: dict[str, dict[str, Any]] = {
    "Mixed fleets, rates and missing legs": dict.fromkeys(
        ("mixed_fleet", "fixed_cost", "distance_rates", "hourly_rates", "matrices", "unreachable"), True
    ),
    "Each of a day's rules in 40% of them": {"day": 0.4},
}


def is_best(rules: dict[str, Any], seed: int) -> bool:
    problem = random_problem(seed, 5, ENDS[seed % len(ENDS)], **rules)
    found = rank(crpso.solve(problem, crpso.Settings(threads=1)).plan)
    best = rank(crpso.check(problem, brute_force(problem).routes))
    return (*found[:3], found.cost - 1e-4) <= best[:4]


def main() -> None:
    seeds = range(FIRST_SEED, FIRST_SEED + int(sys.argv[1] if sys.argv[1:] else 200))
    for label, rules in KINDS.items():
        with ProcessPoolExecutor() as pool:
            missed = [
                seed for seed, best in zip(seeds, pool.map(partial(is_best, rules), seeds), strict=True) if not best
            ]
        print(f"{label}: {len(seeds) - len(missed)} of {len(seeds)}. Missed seeds: {missed}", flush=True)


if __name__ == "__main__":
    main()
