"""Cancels an order, or takes a vehicle out and shares its stops."""

import streamlit as st

from crpso.dashboard.plan_changes import what_moved
from crpso.dashboard.routes.choices import stop_choice, vehicle_choice
from crpso.dashboard.routes.state import RoutesState
from crpso.solvers.replanning import cancel_order, take_vehicle_out


def take_out(state: RoutesState) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        stop = stop_choice(state, "Order")
        cancels = st.button("Cancel order", disabled=state.busy or stop is None)
        st.space("small")
        vehicle = vehicle_choice(state)
        shares = st.button(
            "Take vehicle out",
            disabled=state.busy or vehicle is None,
            help="It leaves the fleet, and its stops go to the vehicles in use. No other stop moves.",
        )
        spares = st.checkbox("Use a spare vehicle if need be", True, key="routes-spares", persist_state="session")
    if cancels and stop:
        cancelled = cancel_order(state.result, stop)
        state.change(cancelled, details=what_moved(state.plan, cancelled.plan))
        state.choose(vehicle)
        st.rerun()
    if shares and (schedule := state.schedule):
        shared = take_vehicle_out(state.result, schedule.route.vehicle, use_spares=spares)
        state.change(shared, details=what_moved(state.plan, shared.plan, schedule.route.stops))
        state.choose()
        st.rerun()
