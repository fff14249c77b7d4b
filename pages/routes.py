"""Timetables, yard use, changes by hand, and downloads."""

import streamlit as st

from crpso.dashboard import routes
from crpso.dashboard.frame import page

state = routes.open_state(page("Routes"))
routes.header(state)
with st.container(key="routes-review"):
    routes.review(state)
routes.tools(state)
