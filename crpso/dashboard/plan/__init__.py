"""The Plan page."""

from pathlib import Path

import streamlit as st

from crpso.dashboard.plan.board import JOBS, board
from crpso.dashboard.plan.data_bar import data_bar
from crpso.dashboard.plan.search_bar import search_bar

__all__ = ["JOBS", "board", "data_bar", "search_bar", "style"]


def style() -> None:
    st.html(Path(__file__).with_name("plan.css"))
