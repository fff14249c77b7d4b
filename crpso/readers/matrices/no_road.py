"""What people write in a matrix where there is no road."""

import re

import numpy as np

from crpso.model.travel import Floats
from crpso.readers.report import Report, listed

WORDS = {
    "inf", "+inf", "infinity", "∞", "x", "no road", "no route", "noroute", "unreachable", "zero_results", "not_found",
}  # fmt: skip
_TYPE_LIMITS = (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**31, 2**32 - 1)
_NEVER_REAL = 1e9
_FAR_BEYOND = 5  # times the longest real leg, for a number that looks made up
_DWARFS = 50  # the same, for any number
_UNLIKELY_DETOUR = 4


def is_negative_stand_in(number: float) -> bool:
    return bool(re.fullmatch(r"-(1|9{2,})", f"{number:.12g}"))


def without_stand_ins(matrix: Floats, title: str, report: Report, straight: Floats | None = None) -> Floats:
    """With infinity for -1, and for 999999 or the like at the top of the range.

    The `straight` lines between the same places tell such a number from a leg that really is that long.
    """
    values = np.unique(matrix[np.isfinite(matrix)])
    real, large = values[values > 0], []
    expected = None if straight is None else _expected(matrix, straight)
    for index in range(len(real) - 1, max(-1, len(real) - 6), -1):
        value, step = real[index], real[index] / real[index - 1] if index else 1
        if expected is None:
            stands_in = _looks_made_up(value) and step >= _FAR_BEYOND
        else:
            unlikely = value > _UNLIKELY_DETOUR * np.median(expected[matrix == value])
            is_round = value >= 1000 and len(f"{value:.0f}".rstrip("0")) == 1
            stands_in = unlikely and step >= (2 if _looks_made_up(value) else _FAR_BEYOND if is_round else _DWARFS)
        if stands_in or value >= _NEVER_REAL:
            large = real[index:].tolist()
    stand_ins = [*filter(is_negative_stand_in, values[values < 0].tolist()), *large]
    if not stand_ins:
        return matrix
    no_road = np.isin(matrix, stand_ins)
    legs, shown = int(no_road.sum()), listed([f"{value:.12g}" for value in stand_ins], 4)
    report.note(f"{title} has {shown} for {legs:,} leg{'s' * (legs > 1)}, which is taken to mean no road.")
    return np.where(no_road, np.inf, matrix)


def without_false_zeros(matrix: Floats, straight: Floats, near: float, title: str, report: Report) -> Floats:
    """A zero between places that are not `near` each other becomes an empty cell, unless rounding explains it."""
    below = np.tri(len(matrix), k=-1, dtype=bool)
    for half in (below, below.T):
        if len(matrix) > 2 and (matrix[half] == 0).all() and (matrix.T[half] > 0).any():
            return np.where(half, np.nan, matrix)
    given = matrix[np.isfinite(matrix)]
    rounding = 0 if (given % 1).any() else 1
    false = (matrix == 0) & (straight > near) & (_expected(matrix, straight) > rounding)
    if len(matrix) > 2 and false[:, 0].any() and not np.nansum(matrix[:, 0]):
        report.note(f"{title} has 0 for every leg to the depot, so the way back is free.")
        false[:, 0] = False
    if false.any():
        report.note(f"{title} has 0 for {false.sum():,} legs between places far apart, which count as empty cells.")
    return np.where(false, np.nan, matrix)


def _expected(matrix: Floats, straight: Floats) -> Floats:
    """The straight lines in the matrix's unit. The lower quartile holds even where most legs have no road."""
    telling = np.isfinite(matrix) & (matrix > 0) & (straight > 0)
    return straight * (np.quantile(matrix[telling] / straight[telling], 0.25, method="lower") if telling.any() else 0)


def _looks_made_up(value: float) -> bool:
    return value in _TYPE_LIMITS or bool(re.fullmatch(r"9{3,}0*(\.9+)?|10{4,}", f"{value:.12g}"))
