"""Timetables, yard use, changes by hand, and downloads."""

import streamlit as st

from crpso.dashboard import routes
from crpso.dashboard.frame import page

desk = routes.open_desk(page("Routes"))
routes.header(desk)
with st.container(key="routes-review"):
    routes.review(desk)
routes.tools(desk)
