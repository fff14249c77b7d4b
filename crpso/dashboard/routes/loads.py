"""What each trip sets out with; and for the chosen vehicle, its load along the route and its loading lists."""

from typing import Any

import streamlit as st

from crpso.dashboard.charts import show_chart
from crpso.dashboard.notices import caption
from crpso.dashboard.routes.row_list import Look, show_rows
from crpso.dashboard.routes.state import RoutesState
from crpso.dashboard.routes.tables import CAPTION_HEIGHT, brief
from crpso.exports.columns import measure_columns, only_if, quantities
from crpso.exports.table import Column, Table
from crpso.exports.tables import has_reloads, loading_table
from crpso.model import Plan
from crpso.views.load_chart import load_chart

CHART_HEIGHT = 128
GAP = 8


def loads(state: RoutesState, height: int) -> None:
    def look(row: dict[str, Any]) -> Look:
        stop = row.get("id")
        return Look(vehicle=row["vehicle"], stop=stop, chosen=bool(stop) and stop == state.stop)

    if schedule := state.schedule:
        with st.container(key="routes-load-chart"):
            show_chart(load_chart(state.problem, schedule, CHART_HEIGHT), "routes-on-board")
        table = brief(loading_table(state.plan, state.vehicle)).without(
            "vehicle", *["trip"] * (len(schedule.trips) < 2)
        )
        show_rows(table, look, state.choose, key="routes-loading", height=height - CHART_HEIGHT - GAP)
    else:
        show_rows(trip_table(state.plan), look, state.choose, key="routes-trips", height=height - CAPTION_HEIGHT)
        caption("Click a vehicle for its load along the route, and its loading list.")


def trip_table(plan: Plan) -> Table:
    problem, measures = plan.problem, measure_columns(plan.problem)
    columns = [
        Column("vehicle", "Vehicle", "count"),
        *only_if(has_reloads(plan), Column("trip", "Trip", "count")),
        *only_if(problem.other_depots, Column("depot", "Loads at")),
        Column("leave", "Leaves", "time"),
        Column("stops", "Stops", "count"),
        *quantities(problem),
    ]
    rows = [
        {"vehicle": each.route.vehicle, "trip": number, "depot": each.depot.label, "leave": trip.leave}
        | {"stops": len(trip.visits), "pickup": sum(visit.customer.pickup for visit in trip.visits)}
        | {column.key: trip.loads[problem.measures.index(measure)] for measure, column in measures.items()}
        for each in plan.schedules
        for number, trip in enumerate(each.trips, 1)
    ]
    return Table(columns, rows, problem.geographic)
