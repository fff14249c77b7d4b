"""See what was read, correct the columns, and edit the stops, the depot, the yards and the fleet."""

from crpso.dashboard.data import data_page
from crpso.dashboard.frame import page

data_page(page("Data"))
