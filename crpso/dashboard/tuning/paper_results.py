"""The paper's experiment as its Table 1 and as charts by class: ours, and the published one."""

from functools import cache
from typing import Any

import pandas as pd
import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.notices import caption, notice
from crpso.dashboard.tuning.running import Batch, csv_button
from crpso.experiments.paper import METHODS, by_class, by_instance, published, run_rows
from crpso.views.sweep_charts import class_bars

CHART_HEIGHT = 215
FORMATS = {"distance": "%,.2f", "vehicles": "%.4g", "seconds": "%.2f", "unserved": "%.3g", "gap": "%+.2f%%"}

_published = cache(published)


def show_results(batch: Batch) -> None:
    runs = run_rows(batch.trials, batch.outcomes)
    table = by_instance(runs)
    if table.empty:
        return
    if table["unserved"].to_numpy().any():
        notice("warning", "Some plans leave stops unserved, which shortens them. A gap needs equal numbers served.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "**Means over seeds** &nbsp; :small[:gray[the gap is against PSO, by equation 30]]", width="stretch"
        )
        csv_button("experiment", lambda: runs)
    _show_charts(table, "paper")
    _show_table(table)
    caption("; ".join(dict.fromkeys(trial.problem.travel.description for trial in batch.trials)) + ".")


def show_published() -> None:
    caption(
        "From Ou, Cheng, Lai and Fu (CC BY 4.0). These distances are on another scale than Solomon's files, "
        "so they cannot be compared with ours. What can be tested is that CRPSO beats PSO."
    )
    _show_charts(_published(), "published")
    _show_table(_published())


def _show_charts(table: pd.DataFrame, key: str) -> None:
    classes = by_class(table)
    with st.container(horizontal=True, gap="medium"):
        for figure in ("distance", "vehicles"):
            methods = {name: classes[figure, m].tolist() for m, name in METHODS.items() if (figure, m) in classes}
            with st.container(key=f"half-{key}-{figure}"):
                show_chart(class_bars(list(classes.index), methods, f"Mean {figure}", CHART_HEIGHT), f"{key}-{figure}")


def _show_table(table: pd.DataFrame) -> None:
    """Each class's instances, then their average if there are several."""
    classes, parts = by_class(table), []
    for name, members in table.groupby("class"):
        parts.append(members.droplevel("class"))
        if len(members) > 1:
            parts.append(classes.loc[[name]].set_axis([f"{name} average"]))
    rows = pd.concat(parts)
    anyone_unserved = "unserved" in table and table["unserved"].to_numpy().any()
    figures = [figure for figure in FORMATS if figure != "unserved" or anyone_unserved]
    columns = [(figure, method) for method in METHODS for figure in figures if (figure, method) in rows]
    shown = rows[columns].rename_axis("Instance")
    shown.columns = pd.MultiIndex.from_tuples([(METHODS[method], figure.capitalize()) for figure, method in columns])
    formats: dict[Any, Any] = {  # by position, since a name stands under several methods
        place: st.column_config.NumberColumn(format=FORMATS[column[0]], alignment="right")
        for place, column in enumerate(columns, 1)
    }
    st.dataframe(shown, column_config=formats, placeholder="–")
