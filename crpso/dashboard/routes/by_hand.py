"""Moves a stop or a vehicle by hand. The effect shows before the move is made."""

import streamlit as st

from crpso.dashboard.change_wording import new_yards, price_change
from crpso.dashboard.notices import caption, showing_errors
from crpso.dashboard.routes.choices import stop_choice, vehicle_choice
from crpso.dashboard.routes.hints import hints
from crpso.dashboard.routes.state import RoutesState, is_open
from crpso.dashboard.routes.wording import place_name
from crpso.model import Problem
from crpso.model.objective import objective_of
from crpso.solvers import Result
from crpso.solvers.replanning import move_stop, move_to_yard
from crpso.solvers.replanning.fleets import spare_vehicles
from crpso.views.map_shapes import Hint
from crpso.views.text import counted

TITLE = "Move a stop"
BEST_POSITION = -1
NOBODY = 0


def shown_hints(state: RoutesState) -> list[Hint]:
    """For the map and the timeline. Other tools choose a stop for other ends."""
    return hints(state) if state.selection.held or is_open(TITLE, first=True) else []


def drop(state: RoutesState, stop: str, vehicle: int, position: int | None = None, trip: int | None = None) -> None:
    """Ends a drag, on the map or the timeline."""
    state.choose(stop=stop)
    if state.busy:
        return
    with showing_errors():
        moved = move_stop(state.result, stop, vehicle, position, trip)
        if moved.plan.routes != state.plan.routes:
            state.change(moved, details=new_yards(state.plan, moved.plan))


def move_a_stop(state: RoutesState) -> None:
    problem, routes = state.problem, {route.vehicle: route.stops for route in state.plan.routes}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stop = stop_choice(state, "Stop")
        outlook = {hint.vehicle: f" · {'' if hint.fits else '✕ '}{hint.text}" for hint in hints(state)}
        vehicle = st.selectbox(
            "To vehicle",
            list(outlook) or [*routes, *spare_vehicles(problem, routes)],
            index=None,
            format_func=lambda number: _vehicle_name(problem, number, used=number in routes) + outlook.get(number, ""),
            placeholder="Choose",
            key=state.key(f"target-{stop}"),
            width=300,
        )
        others = [problem.customer_by_id[other] for other in routes.get(vehicle or NOBODY, ()) if other != stop]
        positions = {BEST_POSITION: "Where it fits best", 0: "First"}
        positions |= {index: f"After {place_name(other)}" for index, other in enumerate(others, 1)}
        position = st.selectbox(
            "Position", list(positions), format_func=positions.__getitem__, width=250,
            key=state.key(f"position-{vehicle}-{stop}"),
        )  # fmt: skip
        index = None if position == BEST_POSITION else position
        _offer(state, move_stop(state.result, stop, vehicle, index) if stop and vehicle else None, tell_yards=True)


def change_yard(state: RoutesState) -> None:
    yards, parked = state.problem.yard_by_id, state.plan.parked
    yard_of = {route.vehicle: route.yard for route in state.plan.routes}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        vehicle = vehicle_choice(state)
        yard = st.selectbox(
            "To yard",
            [yard for yard in yards if yard != yard_of.get(vehicle or NOBODY)],
            index=None,
            format_func=lambda yard: f"{place_name(yards[yard])} · {parked[yard]}/{yards[yard].slots}",
            placeholder="Choose",
            key=state.key(f"yard-{vehicle}"),
            width=290,
        )
        other = NOBODY
        if yard and parked[yard] >= max(1, yards[yard].slots):
            other = st.selectbox(
                "It is full. Swap with",
                [*(number for number in yard_of if yard_of[number] == yard), NOBODY],
                format_func=lambda number: f"Vehicle {number}" if number else "Nobody",
                key=state.key(f"swap-{yard}"),
                width=200,
            )
        _offer(state, move_to_yard(state.result, vehicle, yard, swap_with=other or None) if vehicle and yard else None)


def _vehicle_name(problem: Problem, number: int, *, used: bool) -> str:
    kind = f" · {problem.vehicles[number - 1].name}" if len(problem.fleet) > 1 else ""
    return f"Vehicle {number}{kind}{'' if used else ' (not in use)'}"


def _offer(state: RoutesState, moved: Result | None, *, tell_yards: bool = False) -> None:
    """The Move button, with what it would do."""
    idle = moved is None or moved.plan.routes == state.plan.routes
    pressed = st.button("Move", type="primary", disabled=idle or state.busy, key="routes-move")
    if moved is None:
        return
    if pressed:
        state.change(moved, details=new_yards(state.plan, moved.plan) if tell_yards else ())
        st.rerun()
    broken = [rule.message for rule in moved.plan.violations if rule not in state.plan.violations]
    verdict = f"would break {counted(len(broken), 'rule')}. {broken[0]}" if broken else "would break no rule."
    price = f"{objective_of(state.problem).name} {price_change(state.plan, moved.plan)}"
    with st.container(key="routes-preview-broken" if broken else "routes-preview"):
        caption("It is there already." if idle else f"{price}; {verdict}")
