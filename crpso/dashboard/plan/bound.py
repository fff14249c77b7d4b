"""Widgets that show a value kept in the workspace, so that other pages, other tabs and a reload all agree."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from crpso.errors import InputError
from crpso.views.text import markdown_text

_REFUSAL = "plan-refusal"


def bound(name: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
    """A widget's `key` and `on_change`. If `change` refuses the new value, the widget goes back to the old one."""
    key = f"plan-{name}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value

    def on_change() -> None:
        try:
            change(st.session_state[key])
        except InputError as error:
            st.session_state[_REFUSAL] = str(error)

    return {"key": key, "on_change": on_change}


def show_refusal() -> bool:
    """Say why the last change was refused, if it was."""
    refusal = st.session_state.pop(_REFUSAL, "")
    if refusal:
        st.toast(markdown_text(refusal), icon=":material/error:", duration="long")
    return bool(refusal)
