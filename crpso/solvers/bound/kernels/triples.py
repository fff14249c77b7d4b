"""Finds the triples of customers whose subset-row cut is broken."""

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.kernels.compiling import kernel

MOST_TRIPLES = 50_000


def broken_triples(
    visits: NDArray[np.int8], shares: NDArray[np.float64], least_excess: float
) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
    """The triples, and by how much each is above 1. `visits` is by customer and route."""
    together = np.einsum("ir,jr->ij", (visits > 0) * shares, visits > 0)
    triples, totals = np.empty((MOST_TRIPLES, 3), np.int32), np.empty(MOST_TRIPLES)
    count = _fill(visits, shares, np.ascontiguousarray(together), 1 + least_excess, triples, totals)
    return triples[:count], totals[:count] - 1


@kernel
def _fill(
    visits: NDArray[np.int8],
    shares: NDArray[np.float64],
    together: NDArray[np.float64],
    above: float,
    triples: NDArray[np.int32],
    totals: NDArray[np.float64],
) -> int:
    count = 0
    for i in range(len(visits)):
        for j in range(i + 1, len(visits)):
            for k in range(j + 1, len(visits) if together[i, j] > 0 else 0):
                if together[i, j] + together[i, k] + together[j, k] < above or not together[i, k] * together[j, k]:
                    continue
                total = 0.0
                for route in range(len(shares)):
                    total += shares[route] * ((visits[i, route] + visits[j, route] + visits[k, route]) >> 1)
                if total >= above and count < len(totals):
                    triples[count, 0], triples[count, 1], triples[count, 2], totals[count] = i, j, k, total
                    count += 1
    return count
