"""A file that cannot be read yet: why not, and the means to put it right. The current work stays as it is."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from crpso.dashboard.data.address_review import address_review
from crpso.dashboard.data.choices import Use, other_choices, other_fleet_choices
from crpso.dashboard.data.column_choices import column_choices, fleet_column_choices
from crpso.dashboard.data.draft import adopt
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.notices import notice
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.readers.columns.column_roles import has_position
from crpso.readers.columns.table import by_title
from crpso.readers.report import BadCell, BadCellsError, ColumnsNeededError, without_flags
from crpso.views.text import counted

MOST_CELLS_SHOWN = 1_000
_ROWS_SHOWN = 50


def waiting_view(space: Workspace, source: SourceFile) -> None:
    use = partial(adopt, space, again=True)
    if source.unplaced:
        address_review(space, source)
        with st.expander("Columns and units", key="data-waiting-columns"):
            _list_choices(source, use)
        return
    if isinstance(source.outcome, InputError):
        show_obstacle(source, source.outcome, use)
    if source.fleet_layout:
        st.markdown("**The fleet's columns**")
        fleet_column_choices(source, use)
        other_fleet_choices(source, use)
        st.markdown("**The list's columns**")
    _list_choices(source, use)


def _list_choices(source: SourceFile, use: Use) -> None:
    column_choices(source, use)
    other_choices(source, use)
    table = source.layout.table
    first_rows = {title: column.cells[:_ROWS_SHOWN] for title, column in by_title(table.columns).items()}
    st.dataframe(
        pd.DataFrame(first_rows, index=table.rows[:_ROWS_SHOWN], dtype="string"),
        height="content" if len(table.rows) <= 5 else 225,
    )


def show_obstacle(source: SourceFile, error: InputError, use: Use) -> None:
    if isinstance(error, BadCellsError):
        _bad_cells(source, error.cells, use)
    elif isinstance(error, ColumnsNeededError) and not (has_position(set(source.roles)) or "address" in source.roles):
        notice(
            "warning", "Choose the columns that hold the latitude and the longitude, or the address, then any others."
        )
    else:
        notice("error", without_flags(str(error)))


def _bad_cells(source: SourceFile, cells: list[BadCell], use: Use) -> None:
    rows = len({cell.row for cell in cells})
    total = len(source.layout.table.rows) + len(source.layout.table.misfits)
    more = f" {counted(len(cells) - 1, 'more cell')} cannot be read either." * (len(cells) > 1)
    notice("error", without_flags(str(cells[0])) + more)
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
            height="content" if len(shown) <= 5 else 225,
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
    use(changed.choosing(swap=source.options.swap != swap, skip_bad_rows=skip))
    st.rerun()
