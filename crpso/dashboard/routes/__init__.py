"""The Routes page: review a plan, change it, and hand it out."""

from crpso.dashboard.routes.desk import Desk, open_desk
from crpso.dashboard.routes.review import header, review
from crpso.dashboard.routes.tools import tools

__all__ = ["Desk", "header", "open_desk", "review", "tools"]
