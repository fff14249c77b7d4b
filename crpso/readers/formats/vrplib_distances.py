"""A VRPLIB instance's distances, where they are not straight lines. The forms and formulas are TSPLIB 95's."""

import numpy as np

from crpso.errors import InputError
from crpso.model.travel import Floats
from crpso.readers.formats.stated import MOST_MATRIX_PLACES
from crpso.readers.formats.vrplib_text import VrplibText, number
from crpso.readers.matrices.no_road import without_stand_ins
from crpso.readers.report import Report, listed

STRAIGHT = ("", "EUC_2D", "FLOOR_2D", "CEIL_2D", "EXACT_2D")
_BY_FORMULA = ("MAN_2D", "MAX_2D", "ATT", "GEO")
# Each triangle as (below the diagonal, with the diagonal), row by row. By columns it is the other triangle by rows.
_TRIANGLES = {
    "LOWER_ROW": (True, False), "LOWER_DIAG_ROW": (True, True), "UPPER_ROW": (False, False),
    "UPPER_DIAG_ROW": (False, True), "UPPER_COL": (True, False), "UPPER_DIAG_COL": (True, True),
    "LOWER_COL": (False, False), "LOWER_DIAG_COL": (False, True),
}  # fmt: skip
_TSPLIB_PI, _TSPLIB_RADIUS = 3.141592, 6378.388


def distances_of(parts: VrplibText, size: int, points: Floats | None, report: Report) -> Floats | None:
    """None for straight lines, which need no matrix."""
    kind, form = parts.word("EDGE_WEIGHT_TYPE"), parts.word("EDGE_WEIGHT_FORMAT")
    explicit = "EDGE_WEIGHT" in parts.sections
    if not explicit and kind in STRAIGHT:
        return None
    if size > MOST_MATRIX_PLACES:
        raise InputError(f"A matrix may have at most {MOST_MATRIX_PLACES:,} places, and this has {size:,}. Split it.")
    if explicit:
        matrix = _explicit(parts, form, size)
        np.fill_diagonal(matrix, 0)
        return without_stand_ins(matrix, "EDGE_WEIGHT_SECTION", report)
    if kind not in _BY_FORMULA or points is None:
        raise InputError(
            f"Distances of type {kind[:30]} cannot be worked out from this file. Add an EDGE_WEIGHT_SECTION, or give "
            f"positions and one of {listed([*STRAIGHT[1:2], *_BY_FORMULA])}."
        )
    return _by_formula(kind, points)


def _explicit(parts: VrplibText, form: str, size: int) -> Floats:
    parts.asked.add("EDGE_WEIGHT")
    lines = parts.sections["EDGE_WEIGHT"]
    rows = [_numbers(line, row) for row, line in enumerate(lines, 1)]
    values = np.concatenate(rows) if rows else np.empty(0)
    if form not in ("", "FULL_MATRIX", *_TRIANGLES):
        raise InputError(f"EDGE_WEIGHT_FORMAT must be FULL_MATRIX, or a triangle such as LOWER_ROW, not {form[:30]}.")
    below, diagonal = _TRIANGLES.get(form, (True, True))
    needed = size * (size + (1 if diagonal else -1)) // 2 if form in _TRIANGLES else size * size
    if len(values) != needed:
        raise InputError(
            f"EDGE_WEIGHT_SECTION holds {len(values):,} numbers, but {form or 'FULL_MATRIX'} needs {needed:,} for "
            f"{size:,} nodes. Correct the section, DIMENSION or EDGE_WEIGHT_FORMAT."
        )
    if form not in _TRIANGLES:
        return values.reshape(size, size)
    if form == "LOWER_COL" and [len(row) for row in rows] == list(range(1, size)):
        below = True  # Eilon's instances say LOWER_COL over rows that grow
    matrix = np.zeros((size, size))
    triangle = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    matrix[triangle if below else triangle.T] = values
    return matrix + matrix.T


def _numbers(line: str, row: int) -> Floats:
    return np.array([number(word, f"EDGE_WEIGHT_SECTION, line {row}") for word in line.split()])


def _by_formula(kind: str, points: Floats) -> Floats:
    if not (np.abs(points) < 1e12).all():
        raise InputError("NODE_COORD_SECTION holds a position that is too large. Correct it.")
    if kind == "GEO":  # degrees, then minutes after the point
        north, east = (_TSPLIB_PI * (np.trunc(points) + 5 * (points - np.trunc(points)) / 3) / 180).T
        turn = np.cos(east[:, None] - east)
        cosine = ((1 + turn) * np.cos(north[:, None] - north) - (1 - turn) * np.cos(north[:, None] + north)) / 2
        return np.floor(_TSPLIB_RADIUS * np.arccos(cosine.clip(-1, 1)) + 1) * (1 - np.eye(len(points)))
    across, along = (np.abs(axis[:, None] - axis) for axis in points.T)
    if kind == "ATT":
        return np.ceil(np.sqrt((across**2 + along**2) / 10))
    return np.floor((across + along if kind == "MAN_2D" else np.maximum(across, along)) + 0.5)
