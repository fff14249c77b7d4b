"""Choose data, set the swarm, solve, and watch the curve and the map."""

from crpso.dashboard import plan
from crpso.dashboard.frame import page

space = page("Plan", watches=plan.JOBS)
plan.style()
plan.data_bar(space)
plan.search_bar(space)
plan.board(space)
