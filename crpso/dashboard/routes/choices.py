"""Drop-down lists for the chosen vehicle and stop, which the map and the tables can change too."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

Option = TypeVar("Option")


def following_list(
    label: str, options: Sequence[Option], chosen: Option | None, on_choose: Callable[[Any], None], **look: Any
) -> None:
    """The key holds the choice, so a browser that lags behind cannot send back an older one."""
    key = f"routes-{label}-{chosen}"
    index = None if chosen is None else options.index(chosen)
    st.selectbox(label, options, index, key=key, on_change=lambda: on_choose(st.session_state[key]), **look)
