"""Saved runs, in one SQLite file in the user's data folder."""

from crpso.store.database import StoreError, data_folder
from crpso.store.history import LOCAL_OWNER, LONGEST_NAME, History, SavedRun

__all__ = ["LOCAL_OWNER", "LONGEST_NAME", "History", "SavedRun", "StoreError", "data_folder"]
