"""Saved runs: one opened up, or several side by side."""

from crpso.dashboard.frame import page
from crpso.dashboard.runs.layout import show_page

show_page(page("Runs"))
