"""Saved runs, in one SQLite file in the user's data folder."""

from crpso.store.database import StoreError, data_folder
from crpso.store.history import LOCAL_OWNER, History, SavedRun
from crpso.store.shared_rows import LONGEST_NAME
from crpso.store.sweeps import SavedSweep, Sweeps

__all__ = ["LOCAL_OWNER", "LONGEST_NAME", "History", "SavedRun", "SavedSweep", "StoreError", "Sweeps", "data_folder"]
