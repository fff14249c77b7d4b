"""Compiles the search in the background, so that the first Solve rarely has to wait."""

import threading
from functools import cache

from crpso import solvers

COMPILING = "Compiling the search, which is slow only the first time."


@cache
def start_compiling() -> None:
    threading.Thread(target=solvers.warm_up, name="crpso-compile", daemon=True).start()
