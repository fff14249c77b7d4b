"""A process that runs trials one at a time, and the handle that talks to it over its standard streams.

It is a plain subprocess. `multiprocessing` would run Streamlit's current page again in the child, and is
forbidden inside a Dask worker.
"""

import importlib
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import SimpleQueue

from crpso.experiments.trial import Outcome, Trial, run_trial

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
BACKGROUND_NICENESS = 10


class Worker:
    """A `background` worker gives way to other programs, such as the dashboard that started it."""

    def __init__(self, background: bool = False) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **ONE_THREAD, "PYTHONPATH": os.pathsep.join(sys.path)},
            process_group=0,  # Ctrl-C is for the parent, which then ends its workers
        )
        if background and hasattr(os, "setpriority"):
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self._process.pid, BACKGROUND_NICENESS)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, trial: Trial) -> Outcome:
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        overran = threading.Event()

        def end() -> None:
            overran.set()
            self.kill()

        timer = threading.Timer(trial.time_out or 0, end)
        try:
            if trial.time_out:
                timer.start()
            pickle.dump(trial, requests)
            requests.flush()
            outcome: Outcome = pickle.load(replies)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.kill()
            if overran.is_set():
                return Outcome(failure=f"It gave no answer within {trial.time_out:g} seconds.")
            return Outcome(failure=f"The worker process ended with status {self._process.returncode}.")
        finally:
            timer.cancel()
        return outcome

    def kill(self) -> None:
        """May be called from any thread; a `run` under way then returns a failure."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        self.kill()
        with suppress(OSError):  # a trial may be left half written in the pipe
            self._process.__exit__(None, None, None)


def _serve() -> None:
    # On Windows, a library that looks at standard input as it loads hangs while another thread reads from it.
    # So scipy loads first, and whatever a trial loads later finds another file there.
    importlib.import_module("scipy.linalg")
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a solver prints must not mix with the replies
    trials: SimpleQueue[Trial] = SimpleQueue()

    def listen() -> None:
        # The pipe closes when the parent ends, however it ends, and no search outlives it.
        try:
            while True:
                trials.put(pickle.load(requests))
        finally:
            os._exit(1)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        pickle.dump(run_trial(trials.get()), replies)
        replies.flush()


if __name__ == "__main__":
    _serve()
