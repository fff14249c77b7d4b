"""What the plan's cost is made of."""

from dataclasses import replace
from typing import Any

from crpso.dashboard.notices import caption
from crpso.dashboard.routes.row_list import Look, show_rows
from crpso.dashboard.routes.state import RoutesState
from crpso.dashboard.routes.tables import CAPTION_HEIGHT
from crpso.exports.summary import cost_parts, money_text
from crpso.exports.table import Column
from crpso.exports.tables import cost_table, vehicle_table


def costs(state: RoutesState, height: int) -> None:
    plan, parts = state.plan, cost_table(state.plan)
    paid_for = [column for column in vehicle_table(plan).columns if column.key in ("type", "distance", "shift")]
    vehicle, *amounts = parts.columns
    table = replace(
        parts,
        columns=[vehicle, *paid_for, *amounts, Column("each", "Per stop", "money")],
        rows=[row | {"each": row["cost"] / row["stops"]} for row in parts.rows],
    )

    def look(row: dict[str, Any]) -> Look:
        return Look(vehicle=row["vehicle"], chosen=row["vehicle"] == state.vehicle)

    show_rows(table, look, state.choose, key="routes-costs", height=height - CAPTION_HEIGHT)
    left_out = " Penalties are for the stops that are left out." * bool(plan.penalties)
    caption(f"Cost {money_text(plan.cost)} = {cost_parts(plan) or 'nothing'}.{left_out}")
