"""An empty workbook for a planner's own matrices, headed as the reader expects."""

import io
from collections.abc import Sequence

import xlsxwriter

from crpso.model import Place
from crpso.readers.matrices.matrix_tables import labels_of


def matrix_template(places: Sequence[Place]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name in ("Distances", "Durations"):
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            sheet.write_string(0, 0, "from \\ to", bold)
            for at, label in enumerate(labels_of(places), 1):
                sheet.write_string(0, at, label, bold)
                sheet.write_string(at, 0, label, bold)
    return content.getvalue()
