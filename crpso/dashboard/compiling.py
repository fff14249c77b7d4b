"""Compiles the search in the background, so that the first Solve rarely has to wait."""

import threading
from functools import cache

from crpso import solvers

COMPILING = "Preparing the search. The first start compiles it, which can take a minute."


@cache
def start_compiling() -> None:
    threading.Thread(target=lambda: solvers.warm_up(), name="crpso-compile", daemon=True).start()
