"""Takes late orders, typed in or from a file."""

import math
from collections.abc import Sequence
from functools import partial

import streamlit as st

from crpso.dashboard.addresses import can_place, place_address
from crpso.dashboard.change_wording import whereabouts
from crpso.dashboard.data.widgets import show_refusal
from crpso.dashboard.jobs import Job
from crpso.dashboard.notices import notice
from crpso.dashboard.routes import order_fields, order_file
from crpso.dashboard.routes.background import finish, start
from crpso.dashboard.routes.order_fields import form_key
from crpso.dashboard.routes.state import RoutesState, is_open
from crpso.errors import CrpsoError, InputError
from crpso.model import Customer, Problem, Window
from crpso.model.units import MINUTES_A_DAY
from crpso.solvers.replanning import add_orders
from crpso.solvers.replanning.late_orders import unused_id
from crpso.views.map_shapes import Dot, Layer
from crpso.views.palette import ACCENT

TITLE = "Late orders"


def place_at(state: RoutesState, x: float, y: float) -> None:
    digits = 5 if state.problem.geographic else 2
    st.session_state[form_key("x")], st.session_state[form_key("y")] = round(x, digits), round(y, digits)
    st.session_state.pop(form_key("unplaced"), None)


def preview() -> list[Layer]:
    """The order that is being typed, for the map."""
    x, y = st.session_state.get(form_key("x")), st.session_state.get(form_key("y"))
    if not is_open(TITLE) or x is None or y is None:
        return []
    return [Layer("Late order", [Dot((x, y), ACCENT, radius=7, label="New")])]


def add_late_orders(state: RoutesState) -> None:
    problem = state.problem
    axes = {"y": "Latitude", "x": "Longitude"} if problem.geographic else {"x": "X", "y": "Y"}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name, address = st.text_input("Name", key=form_key("name"), width=140), ""
        if problem.geographic and can_place(state.space):
            address = st.text_input("Address", key=form_key("address"), on_change=_look_up, args=(state,), width=180)
        position = {
            axis: st.number_input(
                label,
                value=None,
                format="%g" if not problem.geographic else "%.5f",
                placeholder="Click the map",
                key=form_key(axis),
                width=118,
            )
            for axis, label in axes.items()
        }
        details = order_fields.main_fields(problem)
        opens, closes = order_fields.time_field(problem, "From"), order_fields.time_field(problem, "Until")
        details |= order_fields.further_fields(problem)
        pressed = st.button("Add", type="primary", disabled=state.busy or None in position.values())
        order_file.choose_file(state)
    show_refusal(order_file.UPLOAD)
    if unplaced := st.session_state.get(form_key("unplaced")):
        notice("warning", unplaced)
    order_file.review_file(problem, partial(_add, state), busy=state.busy)
    x, y = position["x"], position["y"]
    if pressed and x is not None and y is not None:
        order = Customer(
            id=unused_id("Late", problem.customer_by_id), name=name.strip(), x=x, y=y,
            windows=typed_window(problem, opens, closes), extra=_address_column(problem, address.strip()), **details,
        )  # fmt: skip
        order_fields.await_order(order.id)
        _add(state, [order])


def typed_window(problem: Problem, opens: float | None, closes: float | None) -> tuple[Window, ...]:
    """In a plan that runs past midnight, a clock time before the depot opens is on the next day."""
    if opens is None and closes is None:
        return ()
    times = [time for stop in problem.customers for window in stop.windows for time in window]
    overnight = problem.geographic and any(MINUTES_A_DAY < time < math.inf for time in times)
    first, last = opens or 0.0, math.inf if closes is None else closes
    if overnight and last < first:
        last += MINUTES_A_DAY
    elif overnight and (first if closes is None else last) < problem.origin.open:
        first, last = 0.0 if opens is None else first + MINUTES_A_DAY, last + MINUTES_A_DAY
    if last < first:
        raise InputError("“Until” is before “From”. Correct one of them, or leave it empty.")
    return (Window(first, last),)


def _look_up(state: RoutesState) -> None:
    """An address that cannot be placed clears the position, which was that of the last one."""
    if address := st.session_state[form_key("address")].strip():
        try:
            place_at(state, *place_address(state.space, address))
        except CrpsoError as error:
            st.session_state.update({form_key("x"): None, form_key("y"): None, form_key("unplaced"): str(error)})


def _address_column(problem: Problem, address: str) -> dict[str, str]:
    """Under the list's own title for addresses, if it has one, so that the driver's sheet shows it there."""
    titles = (title for stop in problem.customers for title in stop.extra if "address" in title.casefold())
    return {next(titles, "Address"): address} if address else {}


def _add(state: RoutesState, orders: Sequence[Customer], notes: Sequence[str] = ()) -> None:
    def work(job: Job) -> None:
        added = add_orders(state.result, orders)
        state.selection.stop = orders[0].id
        finish(state, job, added, details=[*whereabouts(added.plan, {order.id for order in orders}), *notes])

    start(state, "Adding orders", work)
