"""The table of saved runs, in which they are chosen."""

import streamlit as st

from crpso.dashboard.runs.shelf import Shelf
from crpso.solvers import METHOD_NAMES
from crpso.store import SavedRun
from crpso.views.text import counted

ROW_HEIGHT = 30
MOST_ROWS_IN_SIGHT = 5


def choose_runs(runs: list[SavedRun], shelf: Shelf) -> list[SavedRun]:
    """A click on a row chooses that run alone; its tick box adds it. Returns the chosen runs, oldest first."""
    # The table knows rows by position, so a list with other runs needs a new one.
    key = f"runs-table-{runs[0].id}-{len(runs)}"

    def remember() -> None:
        selection = st.session_state[key]["selection"]
        picked = [row for row, _ in selection["cells"]] or selection["rows"]
        shelf.chosen = [runs[row].id for row in picked]
        if selection["cells"]:
            st.session_state[key] = {"selection": {"rows": picked, "cells": []}}

    if key not in st.session_state:
        st.session_state[key] = {"selection": {"rows": [i for i, run in enumerate(runs) if run.id in shelf.chosen]}}
    rows, all_geographic = [_row(run) for run in runs], all(run.geographic for run in runs)
    st.dataframe(
        rows,
        key=key,
        on_select=remember,
        selection_mode=["multi-row", "single-cell"],
        hide_index=True,
        row_height=ROW_HEIGHT,
        height=38
        + ROW_HEIGHT * min(len(runs), MOST_ROWS_IN_SIGHT)
        + ROW_HEIGHT // 2 * (len(runs) > MOST_ROWS_IN_SIGHT),
        column_config={
            "#": st.column_config.NumberColumn(width=44),
            "Remarks": st.column_config.TextColumn(width=230) if any(row["Remarks"] for row in rows) else None,
            "Saved": st.column_config.DatetimeColumn(format="D MMM YYYY, HH:mm", timezone=st.context.timezone),
            "Distance": st.column_config.NumberColumn(format="%,.1f km" if all_geographic else "%,.2f"),
            "Served": st.column_config.TextColumn(alignment="right"),
        },
    )
    return [run for run in reversed(runs) if run.id in shelf.chosen]


def _row(run: SavedRun) -> dict[str, object]:
    remarks = (
        f"⚠ Breaks {counted(run.violations, 'rule')}" if run.violations else "",
        "Stopped early" if run.stopped else "",
        counted(run.changes, "change") if run.changes else "",
    )
    return {
        "#": run.id,
        "Name": run.name,
        "Saved": run.saved,
        "Distance": run.distance,
        "Vehicles": run.vehicles,
        "Served": f"{run.customers - run.unserved:,} of {run.customers:,}",
        "Remarks": " · ".join(filter(None, remarks)),
        "Method": METHOD_NAMES[run.method],
        "Seed": run.seed,
        "Distances from": run.distance_source,
    }
