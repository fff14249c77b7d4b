"""A file that cannot be read yet: why not, and the means to put it right. The current work stays as it is."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from crpso.dashboard.data.choices import column_choices, other_choices
from crpso.dashboard.data.draft import adopt
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.notices import notice
from crpso.dashboard.state import Workspace
from crpso.readers.report import BadCell, BadCellsError, ColumnsNeededError, without_flags
from crpso.views.text import counted

MOST_CELLS_SHOWN = 1_000
_ROWS_SHOWN = 50


def waiting_view(space: Workspace, source: SourceFile) -> None:
    error = source.outcome
    if isinstance(error, BadCellsError):
        _bad_cells(space, source, error.cells)
    elif isinstance(error, ColumnsNeededError):
        notice("warning", "Choose the columns that hold the latitude and the longitude, and then any others.")
        st.caption("A list with addresses alone must be geocoded first, so that each row has a position.")
    else:
        notice("error", without_flags(str(error)))
    column_choices(space, source)
    other_choices(space, source)
    table = source.layout.table
    first_rows = {f"{column.title} ({column.number})": column.cells[:_ROWS_SHOWN] for column in table.columns}
    st.dataframe(pd.DataFrame(first_rows, index=table.rows[:_ROWS_SHOWN], dtype="string"), height=213)


def _bad_cells(space: Workspace, source: SourceFile, cells: list[BadCell]) -> None:
    rows = len({cell.row for cell in cells})
    total = len(source.layout.table.rows) + len(source.layout.table.misfits)
    others = [f"and {len(cells) - 1:,} more, below"] * (len(cells) > 1)
    notice("error", f"{counted(len(cells), 'cell')} cannot be read.", [without_flags(str(cells[0])), *others])
    shown = cells[:MOST_CELLS_SHOWN]
    frame = pd.DataFrame(
        [(cell.row, cell.header, str(cell.value), f"It {without_flags(cell.problem)}.") for cell in shown],
        columns=["Row", "Column", "Value", "What is wrong"],
    )
    with st.form(f"data-cells-{source.serial}", border=False):
        corrected = st.data_editor(
            frame,
            hide_index=True,
            disabled=["Row", "Column", "What is wrong"],
            column_config={"Value": st.column_config.TextColumn("Value (double-click to correct)")},
            height=min(213, 35 * len(shown) + 38),
        )
        with st.container(horizontal=True, gap="xsmall"):
            swapped = any("--swap" in cell.problem for cell in cells)
            swap = swapped and st.form_submit_button("Swap latitude and longitude", type="primary")
            correct = st.form_submit_button("Use my corrections", type="secondary" if swapped else "primary")
            skip = rows < total and st.form_submit_button(f"Leave out {counted(rows, 'row')}")
    if not (swap or correct or skip):
        return
    sheet = source.layout.table.grid.name
    corrections = {
        (sheet, cell.row, cell.column): text.strip()
        for cell, text in zip(shown, corrected["Value"].fillna(""), strict=True)
        if text != cell.value
    }
    changed = replace(source, corrections=source.corrections | corrections)
    adopt(space, changed.choosing(swap=source.options.swap != swap, skip_bad_rows=skip), again=True)
    st.rerun()
