"""A row of options whose choice is kept in the page's state, so that it survives a reload."""

from collections.abc import Mapping

import streamlit as st


def choose(state: object, field: str, label: str, options: Mapping[str, str]) -> None:
    key = f"swarm-{field}"
    st.session_state[key] = getattr(state, field)
    st.segmented_control(
        label,
        list(options),
        format_func=options.__getitem__,
        required=True,
        key=key,
        on_change=lambda: setattr(state, field, st.session_state[key]),
        label_visibility="collapsed",
    )
