"""The paper's method: the compiled decoder against the naive one, and two threads against one.

python -m benchmarks.decoder [SOLOMON_FILE ...]
"""

import statistics
import sys
import time
from pathlib import Path

import crpso
from crpso.solvers.particle_space import ParticleSpace
from tests.naive import NaiveDecoder

NAIVE_PARTICLES = 200
COMPILED_PARTICLES = 1_000
REPEATS = 15


def measure(problem: crpso.Problem) -> tuple[float, float, float, float]:
    """Microseconds for a naive and a compiled decoding of a random particle, and seconds on one and two threads."""
    space, naive = ParticleSpace(problem), NaiveDecoder(problem)
    particles = [space.particle(position) for position in space.random_swarm(NAIVE_PARTICLES, seed=1).position]
    began = time.perf_counter()
    for particle in particles:
        naive.decode(particle)
    slow = (time.perf_counter() - began) / NAIVE_PARTICLES

    # Without pulls the particles stay as random as the naive decoder's.
    at_rest = crpso.Settings(method="crpso", particles=COMPILED_PARTICLES, iterations=5, cp=0, cg=0, threads=1)
    runs = [at_rest, *(crpso.Settings(method="crpso", threads=threads) for threads in (1, 2))]
    # The runs take turns, so that all meet the same noise.
    rounds = [[crpso.solve(problem, settings).seconds for settings in runs] for _ in range(REPEATS)]
    resting, one, two = map(statistics.median, zip(*rounds, strict=True))
    return slow * 1e6, resting / (5 * COMPILED_PARTICLES) * 1e6, one, two


def main() -> None:
    paths = [Path(word) for word in sys.argv[1:]] or sorted((Path(__file__).parents[1] / "assets").glob("*.txt"))
    print("| Instance | Naive, µs | Compiled, µs | Ratio | 100 × 200 on one thread, s | On two, s | Ratio |")
    print("|---" * 7 + "|")
    for path in paths:
        slow, fast, one, two = measure(crpso.read(path))
        print(
            f"| {path.stem} | {slow:,.0f} | {fast:.0f} | {slow / fast:.0f} | {one:.2f} | {two:.2f} | {one / two:.2f} |"
        )


if __name__ == "__main__":
    main()
