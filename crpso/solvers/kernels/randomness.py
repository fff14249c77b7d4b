"""SplitMix64. Its state is an argument, so that a seed gives one result on any number of threads."""

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.kernels.compiling import inlined, signed

RandomState = NDArray[np.uint64]

CACHE_LINE_WORDS = 16  # threads that write to one cache line slow each other down


def random_states(random: np.random.Generator, count: int) -> RandomState:
    """One row for each independent stream."""
    return random.integers(0, 2**64, (count, CACHE_LINE_WORDS), dtype=np.uint64)


@inlined
def scramble(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def uniform(state: RandomState) -> float:
    """In [0, 1)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(signed(scramble(state[0]) >> np.uint64(11))) * 2.0**-53


@inlined
def below(state: RandomState, limit: int) -> int:
    return int(uniform(state) * limit)
