from crpso.dashboard.frame import page
from crpso.dashboard.swarm.layout import show_swarm

show_swarm(page("Swarm"))
