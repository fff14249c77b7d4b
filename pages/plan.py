from crpso.dashboard.frame import page
from crpso.dashboard.maps import show_map
from crpso.views.route_map import route_map

space = page("Plan")
show_map(route_map(space.problem), "plan-map")
