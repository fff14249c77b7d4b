"""The Routes page: review a plan, change it, and hand it out."""

from crpso.dashboard.routes.review import header, review
from crpso.dashboard.routes.state import RoutesState, open_state
from crpso.dashboard.routes.tools import tools

__all__ = ["RoutesState", "header", "open_state", "review", "tools"]
