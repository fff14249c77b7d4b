"""Several saved runs side by side: figures, curves, maps, and the stops that moved."""

import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.frame import heading
from crpso.dashboard.maps import show_map
from crpso.dashboard.notices import caption, notice
from crpso.dashboard.runs.data_differences import data_differences
from crpso.dashboard.runs.differences import figures_together, moved_stops
from crpso.dashboard.runs.state import label
from crpso.solvers import Result
from crpso.solvers.replanning import Difference, difference
from crpso.store import SavedRun
from crpso.views.comparison import curves_together, matched_colours
from crpso.views.route_map import route_map
from crpso.views.text import counted, markdown_text

MOST_COMPARED = 6
ROW_HEIGHT = 28


def show_comparison(runs: list[SavedRun], opened: list[Result]) -> None:
    """Each run is measured against the first."""
    # Runs of one problem share its name until they are renamed, and then their numbers say more in less room.
    names = [label(run) if len({run.name for run in runs}) > 1 else f"#{run.id}" for run in runs]
    results = dict(zip(names, opened, strict=True))
    first, *others = results
    for name in others:
        if differing := data_differences(results[first].plan.problem, results[name].plan.problem):
            notice("info", f"The data of {name} differs from that of {first}:", differing)

    left, right = st.columns(2) if len(runs) < 4 else (st.container(), st.container())
    with left:
        rows = figures_together(results)
        cells = {markdown_text(name): {key: markdown_text(row[name]) for key, row in rows.items()} for name in names}
        st.table(cells, border="horizontal")
        if "Distances" not in rows:
            caption(opened[0].plan.problem.travel.description)
    with right:
        show_chart(curves_together(results), "runs-curves")

    differences = {name: difference(results[first].plan, results[name].plan) for name in others}
    _show_maps(runs, opened, list(differences.values()))
    moved = moved_stops({name: result.plan for name, result in results.items()}, differences)
    if moved:
        how = "They are ringed on the maps. Routes that share the most stops have one colour, whatever their numbers."
        heading(f"{counted(len(moved), 'stop')} moved", how)
        st.dataframe(moved, hide_index=True, row_height=ROW_HEIGHT, key="runs-moves")
    else:
        heading("No stop moved", "Each shares its vehicle with the same stops.")


def _show_maps(runs: list[SavedRun], results: list[Result], differences: list[Difference]) -> None:
    moved = [{move.stop for move in change.moves} for change in differences]
    details = ["The others are measured against this one", *map(_in_words, differences)]
    columns = [column for _ in runs[::2] for column in st.columns(2)]
    for index, marked in enumerate([set().union(*moved), *moved]):
        with columns[index]:
            plan = results[index].plan
            heading(label(runs[index]), details[index])
            colours = matched_colours(results[0].plan, plan, differences[index - 1].matches) if index else None
            scene = route_map(plan.problem, plan, marked=marked, marked_as="Moved", colours=colours)
            show_map(scene, f"runs-map-{index}", height=400)


def _in_words(change: Difference) -> str:
    parts = (
        f"{counted(len(change.moves), 'stop')} moved",
        f"{counted(len(change.reordered), 'route')} reordered" if change.reordered else "",
        f"{len(change.reparked)} at another yard" if change.reparked else "",
    )
    return " · ".join(filter(None, parts))
