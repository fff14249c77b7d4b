"""Whether a difference between two sets of runs is more than the noise between seeds."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

CONFIDENCE = 0.95


class Difference(NamedTuple):
    """A mean difference, and the half-width of its confidence interval (infinite when it cannot be told)."""

    mean: float
    margin: float

    @property
    def within_noise(self) -> bool:
        return abs(self.mean) <= self.margin + 1e-9


def mean_difference(differences: Sequence[float]) -> Difference:
    """Student's interval for differences between paired runs."""
    count, mean = len(differences), float(np.mean(differences))
    if count < 2:
        return Difference(mean, math.inf)
    error = float(np.std(differences, ddof=1)) / math.sqrt(count)
    return Difference(mean, _critical_t(count - 1, comparisons=1) * error)


def behind_best(samples: Sequence[Sequence[float]]) -> list[Difference]:
    """How far each sample's mean is above the lowest, with the variance pooled over all of them.

    Among many equal settings one is always lucky, so the margin allows for every pair that could be compared.
    """
    means = [float(np.mean(sample)) for sample in samples]
    best = int(np.argmin(means))
    freedom = sum(len(sample) - 1 for sample in samples)
    if not freedom or len(samples) < 2:
        return [Difference(mean - means[best], math.inf) for mean in means]
    variance = sum(float(np.var(sample)) * len(sample) for sample in samples) / freedom
    reach = _critical_t(freedom, comparisons=math.comb(len(samples), 2))
    return [
        Difference(mean - means[best], reach * math.sqrt(variance * (1 / len(sample) + 1 / len(samples[best]))))
        for mean, sample in zip(means, samples, strict=True)
    ]


def _critical_t(freedom: int, comparisons: int) -> float:
    """Two-sided, with Bonferroni's correction."""
    return float(stdtrit(freedom, 1 - (1 - CONFIDENCE) / (2 * comparisons)))
