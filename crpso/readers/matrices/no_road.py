"""The numbers that people write in a matrix where there is no road."""

import re

import numpy as np

from crpso.model.travel import Floats
from crpso.readers.report import Report, listed

_FAR_BEYOND = 5  # a stand-in is at least this many times the longest real leg
_TYPE_LIMITS = (2**15 - 1, 2**16 - 1, 2**31 - 1, 2**31, 2**32 - 1)
_NEVER_REAL = 1e9


def without_stand_ins(matrix: Floats, title: str, report: Report) -> Floats:
    """With infinity for each negative value, and each run of nines or the like that dwarfs every real leg."""
    values = np.unique(matrix[np.isfinite(matrix)])
    real = values[values > 0]
    large: list[float] = []
    for index in range(len(real) - 1, -1, -1):
        if not _looks_made_up(real[index]):
            break
        if real[index] >= _NEVER_REAL or (index and real[index] >= _FAR_BEYOND * real[index - 1]):
            large = real[index:].tolist()
    stand_ins = [*values[values < 0].tolist(), *large]
    if not stand_ins:
        return matrix
    no_road = np.isin(matrix, stand_ins)
    legs, shown = np.count_nonzero(no_road), listed([f"{value:.12g}" for value in stand_ins], 4)
    report.note(f"In {title}, {shown} was taken to mean no road, for {legs:,} leg{'s' * (legs > 1)}.")
    return np.where(no_road, np.inf, matrix)


def _looks_made_up(value: float) -> bool:
    return (
        value >= _NEVER_REAL or value in _TYPE_LIMITS or bool(re.fullmatch(r"9{3,}0*(\.9+)?|10{4,}", f"{value:.12g}"))
    )
