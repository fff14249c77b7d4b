"""HTML files that need no network: the planner's, with the map and every sheet, and one for each driver."""

from typing import Any

import jinja2

from crpso.exports import summary
from crpso.exports.driver_sheet import driver_sheets
from crpso.exports.tables import cost_table, unserved_table, vehicle_table, yard_table
from crpso.geocoding.streets import CREDIT, LICENCE_URL
from crpso.model import Plan
from crpso.solvers import Result
from crpso.views.folium_map import map_html
from crpso.views.palette import route_colour
from crpso.views.route_map import route_map

STREET_POINTS_ON_A_SHEET = 12_000
STREET_POINTS_IN_A_FILE = 120_000

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("crpso.exports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    finalize=lambda value: "" if value is None else value,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(colour=route_colour, credit=CREDIT, licence=LICENCE_URL)


def render(result: Result) -> bytes:
    plan = result.plan
    street_points = min(STREET_POINTS_ON_A_SHEET, STREET_POINTS_IN_A_FILE // max(1, len(plan.routes)))
    return _page(
        "report.html",
        plan,
        facts=summary.facts(result),
        changes=result.changes,
        short=summary.short_stops(plan),
        map=map_html(route_map(plan.problem, plan)),
        vehicles=vehicle_table(plan).without("broken", "cost"),
        costs=cost_table(plan),
        yards=yard_table(plan).without("x", "y"),
        unserved=unserved_table(plan).without("x", "y").without_blanks(),
        sheets=list(driver_sheets(plan, street_points)),
    )


def driver_pages(plan: Plan, vehicle: int | None = None) -> dict[int, bytes]:
    """By vehicle: of one, or of all."""
    sheets = driver_sheets(plan, STREET_POINTS_ON_A_SHEET, vehicle)
    return {sheet["schedule"].route.vehicle: _page("driver.html", plan, sheet=sheet) for sheet in sheets}


def _page(template: str, plan: Plan, **values: Any) -> bytes:
    values |= {"title": summary.title(plan), "verdict": summary.verdict(plan), "on_roads": summary.road_credit(plan)}
    return (
        _templates.get_template(template).render(plan=plan, problem=plan.problem, **values).encode("utf-8", "replace")
    )
