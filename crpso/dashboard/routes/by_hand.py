"""Moves a stop or a vehicle by hand. The effect shows before the move is made."""

import streamlit as st

from crpso.dashboard.notices import caption
from crpso.dashboard.routes.choices import following_list
from crpso.dashboard.routes.desk import Desk
from crpso.dashboard.routes.wording import distance_change, new_yards, place_name
from crpso.model import Problem
from crpso.solvers import Result
from crpso.solvers.replanning import move_stop, move_to_yard
from crpso.solvers.replanning.fleets import spare_vehicles
from crpso.views.text import counted

BEST_POSITION = -1
NOBODY = 0


def move_a_stop(desk: Desk) -> None:
    problem, routes = desk.problem, {route.vehicle: route.stops for route in desk.plan.routes}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stop = desk.stop
        following_list(
            "Stop",
            list(problem.customer_by_id),
            stop,
            lambda stop: desk.choose(desk.vehicle, stop),
            format_func=lambda stop: place_name(problem.customer_by_id[stop]),
            placeholder="Type a name, or click the map",
            width=290,
        )
        vehicle = st.selectbox(
            "To vehicle",
            [*routes, *spare_vehicles(problem, routes)],
            index=None,
            format_func=lambda number: _vehicle_name(problem, number, used=number in routes),
            placeholder="Choose",
            key=desk.key("target"),
            width=200,
        )
        others = [problem.customer_by_id[other] for other in routes.get(vehicle or NOBODY, ()) if other != stop]
        positions = {BEST_POSITION: "Where it fits best", 0: "First"}
        positions |= {index: f"After {place_name(other)}" for index, other in enumerate(others, 1)}
        position = st.selectbox(
            "Position", list(positions), format_func=positions.__getitem__, width=250,
            key=desk.key(f"position-{vehicle}-{stop}"),
        )  # fmt: skip
        index = None if position == BEST_POSITION else position
        _offer(desk, move_stop(desk.result, stop, vehicle, index) if stop and vehicle else None, tell_yards=True)


def change_yard(desk: Desk) -> None:
    yards, parked = desk.problem.yard_by_id, desk.plan.parked
    yard_of = {route.vehicle: route.yard for route in desk.plan.routes}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        vehicle = desk.vehicle
        following_list(
            "Vehicle", list(yard_of), vehicle, desk.choose, format_func="Vehicle {}".format, placeholder="Choose",
            width=200,
        )  # fmt: skip
        yard = st.selectbox(
            "To yard",
            [yard for yard in yards if yard != yard_of.get(vehicle or NOBODY)],
            index=None,
            format_func=lambda yard: f"{place_name(yards[yard])} · {parked[yard]}/{yards[yard].slots}",
            placeholder="Choose",
            key=desk.key(f"yard-{vehicle}"),
            width=290,
        )
        other = NOBODY
        if yard and parked[yard] >= max(1, yards[yard].slots):
            other = st.selectbox(
                "It is full. Swap with",
                [*(number for number in yard_of if yard_of[number] == yard), NOBODY],
                format_func=lambda number: f"Vehicle {number}" if number else "Nobody",
                key=desk.key(f"swap-{yard}"),
                width=200,
            )
        _offer(desk, move_to_yard(desk.result, vehicle, yard, swap_with=other or None) if vehicle and yard else None)


def _vehicle_name(problem: Problem, number: int, *, used: bool) -> str:
    kind = f" · {problem.vehicles[number - 1].name}" if len(problem.fleet) > 1 else ""
    return f"Vehicle {number}{kind}{'' if used else ' (not in use)'}"


def _offer(desk: Desk, moved: Result | None, *, tell_yards: bool = False) -> None:
    """The Move button, with what it would do."""
    idle = moved is None or moved.plan.routes == desk.plan.routes
    pressed = st.button("Move", type="primary", disabled=idle, key="routes-move")
    if moved is None:
        return
    if pressed:
        desk.change(moved, details=new_yards(desk.plan, moved.plan) if tell_yards else ())
        st.rerun()
    broken = [rule.message for rule in moved.plan.violations if rule not in desk.plan.violations]
    verdict = f"would break {counted(len(broken), 'rule')}. {broken[0]}" if broken else "would break no rule."
    with st.container(key="routes-preview-broken" if broken else "routes-preview"):
        caption("It is there already." if idle else f"Distance {distance_change(desk.plan, moved.plan)}; {verdict}")
