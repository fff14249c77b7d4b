"""Sweeps, and the paper's experiment."""

from crpso.dashboard.frame import page
from crpso.dashboard.tuning.layout import show_page

show_page(page("Tuning"))
