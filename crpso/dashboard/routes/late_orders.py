"""Takes late orders, typed in or from a file."""

import datetime
import math
from collections.abc import Sequence
from functools import partial
from statistics import median

import streamlit as st

from crpso.dashboard.data.widgets import show_refusal
from crpso.dashboard.jobs import Job
from crpso.dashboard.routes import order_file
from crpso.dashboard.routes.background import finish, start
from crpso.dashboard.routes.desk import TOOL, Desk
from crpso.errors import InputError
from crpso.model import Customer, Plan, Problem, Window
from crpso.model.units import MINUTES_A_DAY, format_time
from crpso.solvers.replanning import add_orders
from crpso.solvers.replanning.late_orders import unused_id
from crpso.views.map_shapes import Dot, Layer
from crpso.views.palette import ACCENT

TITLE = "Late orders"


def is_open() -> bool:
    return st.session_state.get(TOOL) == TITLE


def place_at(desk: Desk, x: float, y: float) -> None:
    digits = 5 if desk.problem.geographic else 2
    st.session_state[desk.key("x")], st.session_state[desk.key("y")] = round(x, digits), round(y, digits)


def preview(desk: Desk) -> list[Layer]:
    """The order that is being typed, for the map."""
    x, y = st.session_state.get(desk.key("x")), st.session_state.get(desk.key("y"))
    return (
        [Layer("Late order", [Dot((x, y), ACCENT, radius=7, label="New")])]
        if is_open() and x is not None and y is not None
        else []
    )


def add_late_orders(desk: Desk) -> None:
    problem = desk.problem
    axes = {"y": "Latitude", "x": "Longitude"} if problem.geographic else {"x": "X", "y": "Y"}
    amounts = {"demand": "Load", "volume": "Volume", "service": "Service (min)" if problem.geographic else "Service"}
    if all(math.isinf(kind.volume) for kind in problem.fleet):
        del amounts["volume"]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name = st.text_input("Name", key=desk.key("name"), width=190)
        position = {
            axis: st.number_input(
                label,
                value=None,
                format="%g" if not problem.geographic else "%.5f",
                placeholder="Click the map",
                key=desk.key(axis),
                width=118,
            )
            for axis, label in axes.items()
        }
        typical = {key: float(median(getattr(stop, key) for stop in problem.customers)) for key in amounts}
        quantities = {
            key: st.number_input(label, 0.0, value=typical[key], step=1.0, format="%g", key=desk.key(key), width=96)
            for key, label in amounts.items()
        }
        opens, closes = _time(desk, "From"), _time(desk, "Until")
        pressed = st.button("Add", type="primary", disabled=None in position.values())
        order_file.choose_file(desk)
    show_refusal(order_file.UPLOAD)
    x, y = position["x"], position["y"]
    if pressed and x is not None and y is not None:
        order = Customer(
            id=unused_id("Late", problem.customer_by_id), name=name.strip(), x=x, y=y,
            windows=typed_window(problem, opens, closes), demand=quantities["demand"],
            volume=quantities.get("volume", 0.0), service=quantities["service"],
        )  # fmt: skip
        _add(desk, [order])
    order_file.review_file(problem, partial(_add, desk))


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


def _time(desk: Desk, label: str) -> float | None:
    if not desk.problem.geographic:
        return st.number_input(label, 0.0, value=None, format="%g", placeholder="Any", key=desk.key(label), width=96)
    time = st.time_input(label, value=None, step=datetime.timedelta(minutes=15), key=desk.key(label), width=104)
    return None if time is None else time.hour * 60.0 + time.minute


def _add(desk: Desk, orders: Sequence[Customer], notes: Sequence[str] = ()) -> None:
    def work(job: Job) -> None:
        added = add_orders(desk.result, orders)
        desk.memory.stop = orders[0].id
        finish(desk, job, added, details=[*_whereabouts(added.plan, orders), *notes])

    start(desk, "Adding orders", work, searches=False)


def _whereabouts(plan: Plan, orders: Sequence[Customer]) -> list[str]:
    """Those that are left out come first."""
    labels = {order.id: order.label for order in orders}
    left_out = [
        f"{labels[left.id]} is not served. "
        + (left.reason if left.impossible else "It fits nowhere unless other stops move: try “Keep searching”.")
        for left in plan.unserved
        if left.id in labels
    ]
    return left_out + [
        f"{visit.customer.label} is stop {place} of vehicle {trip.route.vehicle}, "
        f"at {format_time(visit.start, plan.problem.geographic)}."
        for trip in plan.schedules
        for place, visit in enumerate(trip.visits, 1)
        if visit.customer.id in labels
    ]
