"""A sweep's results, live or finished: the verdict, the heat map, the curves and the way to the Plan page."""

from dataclasses import replace
from typing import get_args

import streamlit as st

from crpso.dashboard.aims import as_solved_by
from crpso.dashboard.charts import show_chart
from crpso.dashboard.frame import go_to
from crpso.dashboard.notices import caption, showing_errors
from crpso.dashboard.operator import operator
from crpso.dashboard.runs.data_differences import data_differences
from crpso.dashboard.state import Workspace
from crpso.dashboard.tuning import running
from crpso.dashboard.tuning.running import csv_button
from crpso.dashboard.tuning.sweep_form import held_fixed
from crpso.dashboard.tuning.sweep_run import SweepRun
from crpso.experiments.findings import Cell, Findings
from crpso.experiments.settling import next_round
from crpso.experiments.sweep import Sweep
from crpso.solvers import METHOD_NAMES
from crpso.views.curves import Series, convergence
from crpso.views.descents import Against, Descent
from crpso.views.palette import ACCENT, ROUTE_COLOURS, SECOND
from crpso.views.sweep_charts import Scale, Tile, heat_map
from crpso.views.text import counted, markdown_text

HEAT_MAP = "sweep-heat"
HEIGHT = 350
WORST = ROUTE_COLOURS[3]


def show_results(space: Workspace, run: SweepRun) -> None:
    _take_click(run)
    findings = run.findings()
    chosen = next((cell for cell in findings.cells if cell.point == run.chosen), next(iter(findings.cells), None))
    with st.container(horizontal=True, vertical_alignment="center", key="sweep-verdict"):
        if chosen:
            st.markdown(markdown_text(findings.verdict()), width="stretch")
            _actions(space, findings, chosen)
            _settle_button(space, run, findings)
    with st.container(horizontal=True, gap="medium"):
        with st.container(key="sweep-grid", gap="xsmall"):
            _heat_map(findings, chosen)
        with st.container(key="sweep-curves", gap="xsmall"):
            if chosen:
                _curves(findings, chosen)
    problem, method = run.sweep.problem, METHOD_NAMES[run.sweep.settings.method]
    data = as_solved_by(run.sweep.settings.method, space.problem)
    other_data = problem is not data and data_differences(problem, data)
    remark = " Its data is not that which is open now." if other_data else ""
    caption(f"{method} on {problem.name}, with {held_fixed(run.sweep)}. {problem.travel.description}.{remark}")


def show_preview(sweep: Sweep) -> None:
    """The empty grid that the sweep will fill."""
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        with st.container(key="sweep-grid"):
            show_chart(heat_map(*_scales(sweep), [], None, HEIGHT + 60), "sweep-preview")
        with st.container(key="sweep-curves"):
            st.markdown(
                "**Which settings give the best plans?**\n\n"
                "A sweep solves your problem at every setting in this grid, once for each seed. "
                "The grid fills in as runs finish, and marks which differences are no more than luck.\n\n"
                "You can stop at any time, or use the other pages meanwhile."
            )
            if sweep.settings.method == "hybrid":
                caption(f"To see the swarm at work by itself, and sooner, choose {METHOD_NAMES['crpso']}.")


def _take_click(run: SweepRun) -> None:
    """Before anything is drawn, so that the button, the outline and the curves all follow in one pass."""
    click = (st.session_state.get(HEAT_MAP) or {}).get("click")
    across, down = dict(enumerate(run.sweep.across.values)), dict(enumerate(run.sweep.down.values))
    if click and click["x"] in across and click["y"] in down:
        run.chosen = across[click["x"]], down[click["y"]]


def _scales(sweep: Sweep) -> tuple[Scale, Scale]:
    return Scale(sweep.across.label, sweep.across.values), Scale(sweep.down.label, sweep.down.values)


def _actions(space: Workspace, findings: Findings, chosen: Cell) -> None:
    if st.button(f"Use {chosen.label}", key="sweep-apply", type="primary", help="Take it to the Plan page."):
        space.settings = replace(findings.sweep.settings_at(chosen.point), threads=space.settings.threads)
        st.toast(f"{chosen.label} is set. Press Solve to use it.")
        go_to("plan")
    csv_button("sweep", findings.rows)


def _settle_button(space: Workspace, run: SweepRun, findings: Findings) -> None:
    if running.is_running() or run.batch.missing or findings.settled:
        return
    further = len(next_round(findings, operator().most_sweep_runs))
    explanation = (
        f"Doubles the seeds of the {len(findings.contenders)} settings still in the running ({further:,} runs), "
        "and so on until one is left, or those left are too close to matter. You can stop at any time."
    )
    spent = "These settings have had all the runs that a sweep may have. They are too close to tell apart."
    if st.button("Settle it", icon=":material/balance:", help=explanation if further else spent, disabled=not further):
        with showing_errors():
            run.start(space, settle=True)
            st.rerun()


def _heat_map(findings: Findings, chosen: Cell | None) -> None:
    tiles = {cell.point: _tile(findings, cell) for cell in findings.cells}
    legend = "★ best · ≈ within noise of it · click to choose"
    st.markdown(f"**Mean {findings.objective.title.lower()}** &nbsp; :small[:gray[{legend}]]")
    figure = heat_map(*_scales(findings.sweep), list(tiles.values()), tiles[chosen.point] if chosen else None, HEIGHT)
    show_chart(figure, HEAT_MAP, clicks=True)


def _tile(findings: Findings, cell: Cell) -> Tile:
    sweep, text = findings.sweep, findings.objective.text
    spread = "" if cell.deviation is None else f" ± {text(cell.deviation)}"
    hover = [
        cell.label,
        f"{text(cell.mean)}{spread} over {counted(len(cell.runs), 'seed')}",
        f"{cell.seconds:,.1f} s a run" + (f", {cell.unserved:.3g} unserved" if cell.unserved else ""),
        findings.standing(cell).capitalize(),
    ]
    place = (sweep.across.values.index(cell.point[0]), sweep.down.values.index(cell.point[1]))
    if findings.behind(cell) is None:
        serves_fewer = cell.unserved > findings.cells[0].unserved
        shortcoming = f"{cell.unserved:.3g} unserved" if serves_fewer else f"{cell.vehicles:.3g} vehicles"
        return Tile(*place, None, shortcoming, "!", hover)
    mark = "★" if cell is findings.cells[0] else "≈" if findings.ties(cell) else ""
    return Tile(*place, cell.mean, f"{cell.mean:,.{1 if cell.mean < 10_000 else 0}f}", mark, hover)


def _curves(findings: Findings, chosen: Cell) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
        st.markdown("**Best so far** &nbsp; :small[:gray[bands span the seeds]]", width="content")
        against: Against = st.segmented_control(
            "Against",
            get_args(Against),
            default="iteration",
            required=True,
            format_func=str.capitalize,
            key="sweep-against",
            label_visibility="collapsed",
            persist_state="session",
        )
    best = findings.cells[0]
    other, role = (findings.cells[-1], "Worst") if chosen is best else (chosen, "Chosen")
    marked = {other.point: (role, SECOND if role == "Chosen" else WORST), best.point: ("Best", ACCENT)}
    settings = []
    for cell in findings.cells:
        role, colour = marked.get(cell.point, ("", None))
        name = f"{role}: {cell.label}" if role else cell.label
        settings.append(Series(name, [Descent(outcome.curve) for outcome in cell.runs], colour))
    figure = convergence(None, settings, objective=findings.objective, against=against, height=HEIGHT - 14)
    show_chart(figure.update_layout(uirevision=against), "sweep-bands")
