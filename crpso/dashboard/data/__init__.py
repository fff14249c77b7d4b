"""The Data page: what was read, and the means to correct and complete it."""

from crpso.dashboard.data.layout import data_page
from crpso.dashboard.data.uploads import load_upload, set_yard_split, yard_split

__all__ = ["data_page", "load_upload", "set_yard_split", "yard_split"]
