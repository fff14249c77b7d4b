"""The boxes of a typed late order: those that every list has, and under "More" those that this one uses."""

import datetime
import math
from statistics import median
from typing import Any

import streamlit as st

from crpso.model import Customer, Problem
from crpso.model.fields import Field, fields_of, in_use
from crpso.model.units import MINUTES_A_DAY, format_amount
from crpso.views.text import markdown_text

_ADDED = "routes-orders-added"
_AWAITED = "routes-order-awaited"
_ALWAYS = ("demand", "service", "windows")
_PRIORITIES = {1.0: "High", 0.0: "Normal", -1.0: "Low"}


def form_key(name: str) -> str:
    """What is typed stays through other changes to the plan, until the order is added."""
    return f"routes-order-{st.session_state.get(_ADDED, 0)}-{name}"


def await_order(stop: str) -> None:
    st.session_state[_AWAITED] = stop


def clear_if_added(problem: Problem) -> None:
    """An order that was refused stays in the form."""
    if st.session_state.get(_AWAITED) in problem.customer_by_id:
        st.session_state.update({_ADDED: st.session_state.get(_ADDED, 0) + 1, _AWAITED: None})


def main_fields(problem: Problem) -> dict[str, Any]:
    """They start on what is typical of the other stops."""
    service = "Service (min)" if problem.geographic else "Service"
    return {
        name: _amount(name, label, median(getattr(stop, name) for stop in problem.customers))
        for name, label in (("demand", _with_unit("Load", problem, "demand")), ("service", service))
    }


def time_field(problem: Problem, label: str) -> float | None:
    if not problem.geographic:
        return st.number_input(label, 0.0, value=None, format="%g", placeholder="Any", key=form_key(label), width=96)
    time = st.time_input(label, value=None, step=datetime.timedelta(minutes=15), key=form_key(label), width=104)
    return None if time is None else time.hour * 60.0 + time.minute


def further_fields(problem: Problem) -> dict[str, Any]:
    used = [field for field in fields_of(Customer).values() if _is_used(problem, field)]
    if not used:
        return {}
    with st.popover("More"), st.container(horizontal=True, vertical_alignment="bottom", width=430):
        return {field.name: _field(problem, field) for field in used}


def _is_used(problem: Problem, field: Field) -> bool:
    if not field.shapes_plan or field.name in (*_ALWAYS, "id", "x", "y"):
        return False
    if field.unit == "depot":
        return bool(problem.other_depots)
    on_fleet = any(field.name in fields_of(type(kind)) and in_use([kind], field.name) for kind in problem.fleet)
    return in_use(problem.customers, field.name) or (on_fleet and field.unit != "loads")


def _field(problem: Problem, field: Field) -> Any:
    key, stops = form_key(field.name), problem.customers
    if field.unit == "loads":
        return {
            measure: _amount(
                f"load-{measure}",
                _with_unit(measure.capitalize(), problem, measure),
                median(stop.load_of(measure) for stop in stops),
            )
            for measure in problem.measures[2:]
        }
    if field.unit == "depot":
        names: dict[str | None, str] = {None: "Any"}
        names.update({depot.id: depot.label for depot in problem.depots})
        return st.selectbox(
            field.label, list(names), format_func=names.__getitem__, key=key, help=field.help, width=200
        )
    if field.unit == "words":
        known = sorted({word for thing in (*stops, *problem.fleet) for word in getattr(thing, field.name)})
        return frozenset(st.multiselect(field.label, known, key=key, help=field.help, placeholder="None", width=200))
    if field.unit == "time":
        return _on_the_plans_day(problem, time_field(problem, field.label))
    if field.name == "priority":
        levels = sorted({stop.priority for stop in stops} | {0.0}, reverse=True)
        names_of = (
            _PRIORITIES if _PRIORITIES.keys() >= set(levels) else {level: format_amount(level) for level in levels}
        )
        offered = list(names_of)
        return st.selectbox(
            field.label, offered, offered.index(0.0), names_of.__getitem__, key, "The most urgent is first", width=120
        )
    typical = median(getattr(stop, field.name) for stop in stops) if field.default is not None else None
    measure = field.name if field.name in problem.measures else "demand"
    label = _with_unit(field.label, problem, measure) if field.unit == "load" else field.label
    return _amount(field.name, label, typical, field.help)


def _on_the_plans_day(problem: Problem, time: float | None) -> float | None:
    """In a plan that runs past midnight, a clock time long before the depot opens is on the next day."""
    closes = (window.close for stop in problem.customers for window in stop.windows)
    overnight = problem.geographic and any(MINUTES_A_DAY < close < math.inf for close in closes)
    return (
        time + MINUTES_A_DAY
        if time is not None and overnight and time < problem.origin.open - MINUTES_A_DAY / 2
        else time
    )


def _amount(name: str, label: str, typical: float | None, tip: str | None = None) -> float | None:
    value = None if typical is None else float(typical)
    return st.number_input(
        markdown_text(label),
        0.0,
        value=value,
        step=1.0,
        format="%g",
        key=form_key(name),
        help=tip,
        placeholder="None",
        width=130 if tip else 96,
    )


def _with_unit(label: str, problem: Problem, measure: str) -> str:
    unit = problem.units.get(measure)
    return f"{label} ({unit})" if unit and unit.casefold() != label.casefold() else label
