"""Widgets that show a value kept in the workspace, so that other pages, other tabs and a reload all agree."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from crpso.errors import InputError
from crpso.views.text import markdown_text

_REFUSAL = "plan-refusal"


def bound(name: str, value: object, change: Callable[[Any], None], parameter: str = "value") -> dict[str, Any]:
    """A widget's `key`, `on_change` and first value. If `change` refuses a value, the widget goes back."""
    generation, first = st.session_state.get(f"plan-{name}", (0, value))
    if st.session_state.get(f"plan-{name}-{generation}", first) != value:
        # A new widget, because a browser that is a step behind would send the old one's value back as a change.
        generation, first = generation + 1, value
    st.session_state[f"plan-{name}"] = generation, first
    key = f"plan-{name}-{generation}"

    def on_change() -> None:
        # Streamlit also calls this when such a browser repeats the value of a widget that has gone.
        if st.session_state.get(key, value) == value:
            return
        try:
            change(st.session_state[key])
        except InputError as error:
            st.session_state[_REFUSAL] = str(error)

    return {"key": key, "on_change": on_change, parameter: first}


def show_refusal() -> bool:
    """Say why the last change was refused, if it was."""
    refusal = st.session_state.pop(_REFUSAL, "")
    if refusal:
        st.toast(markdown_text(refusal), icon=":material/error:", duration="long")
    return bool(refusal)
