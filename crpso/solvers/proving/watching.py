"""Keeps the time and the reports going while a proof is at work."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from crpso.solvers.proving.proof import Proof

REPORT_SECONDS = 0.2


def watch(
    proof: Proof, work: Callable[[float], None], deadline: float, stop: threading.Event, report: Callable[[], object]
) -> None:
    """HiGHS can be deaf for seconds, so the work has a thread of its own, which is left to wind down."""
    if stop.is_set():
        return
    pool = ThreadPoolExecutor(1, thread_name_prefix="crpso-proof")
    working = pool.submit(work, deadline)
    try:
        while not wait([working], REPORT_SECONDS).done:
            if stop.is_set() or time.perf_counter() > deadline + REPORT_SECONDS:
                return
            report()
        working.result()
    finally:
        proof.halt()
        pool.shutdown(wait=False)
