"""The table of saved runs, in which they are chosen."""

import streamlit as st

from crpso.dashboard.runs.state import RunsState
from crpso.store import SavedRun
from crpso.views.run_labels import SHORT_NAMES
from crpso.views.text import counted

ROW_HEIGHT = 30
MOST_ROWS_IN_SIGHT = 5
_TABLE = "runs-table"


def is_arriving() -> bool:
    """Streamlit drops a widget's state once another page has been drawn."""
    return not any(str(key).startswith(_TABLE) for key in st.session_state)


def choose_runs(runs: list[SavedRun], state: RunsState) -> list[SavedRun]:
    """A click on a row chooses that run alone; ticks choose several. Returns the chosen runs, oldest first."""
    # The table knows rows by position, so a list with other runs needs a new one.
    key = f"{_TABLE}-{runs[0].id}-{len(runs)}"

    def remember() -> None:
        selection = st.session_state[key]["selection"]
        state.ticked = [runs[row].id for row in selection["rows"]]
        for row, _ in selection["cells"]:
            state.ticked, state.clicked = [], runs[row].id
            st.session_state[key] = {"selection": {"rows": [], "cells": []}}

    if key not in st.session_state:
        st.session_state[key] = {"selection": {"rows": [i for i, run in enumerate(runs) if run.id in state.ticked]}}
    rows, all_geographic = [_row(run) for run in runs], all(run.geographic for run in runs)
    st.dataframe(
        rows,
        key=key,
        on_select=remember,
        selection_mode=["multi-row", "single-cell"],
        hide_index=True,
        placeholder="",
        row_height=ROW_HEIGHT,
        height=38
        + ROW_HEIGHT * min(len(runs), MOST_ROWS_IN_SIGHT)
        + ROW_HEIGHT // 2 * (len(runs) > MOST_ROWS_IN_SIGHT),
        column_config={
            "#": st.column_config.NumberColumn(width=44),
            "Remarks": st.column_config.TextColumn(width=150) if any(row["Remarks"] for row in rows) else None,
            "Saved": st.column_config.DatetimeColumn(format="D MMM YYYY, HH:mm", timezone=st.context.timezone),
            "Distance": st.column_config.NumberColumn(format="%,.1f km" if all_geographic else "%,.2f"),
            "Cost": st.column_config.NumberColumn(format="%,.2f") if any(row["Cost"] for row in rows) else None,
            "Served": st.column_config.TextColumn(alignment="right"),
        },
    )
    return [run for run in reversed(runs) if run.id in state.chosen]


def _row(run: SavedRun) -> dict[str, object]:
    remarks = (
        f"⚠ Breaks {counted(run.violations, 'rule')}" if run.violations else "",
        "Stopped early" if run.stopped else "",
        counted(run.changes, "change") if run.changes else "",
    )
    swarm = {"Swarm": run.particles, "Iterations": run.iterations, "Cp": run.cp, "Cg": run.cg}
    return {
        "#": run.id,
        "Name": run.name,
        "Cost": run.cost if run.cost != run.distance else None,
        "Distance": run.distance,
        "Vehicles": run.vehicles,
        "Served": f"{run.customers - run.unserved:,} of {run.customers:,}",
        "Remarks": " · ".join(filter(None, remarks)),
        "Method": SHORT_NAMES[run.method],
        **{label: None if run.method == "milp" else value for label, value in swarm.items()},
        "Seed": run.seed,
        "Saved": run.saved,
        "Distances from": run.distance_source,
    }
