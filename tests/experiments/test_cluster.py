"""A real scheduler and two real workers on loopback, each in an empty folder of its own."""

import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace

import pytest

from crpso.errors import InputError, SolverError
from crpso.experiments import cluster
from crpso.experiments.executor import Executor
from crpso.experiments.sweep import Axis, Sweep
from crpso.experiments.trial import Trial, run_trial
from crpso.solvers import Settings
from tests.experiments.loopback import unused_address
from tests.samples import four_customers, scattered

distributed = pytest.importorskip("distributed", reason="install the cluster extra")

LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENCE_SECONDS = 120
SWEEP = Sweep(scattered(40), Settings(method="crpso", iterations=60), Axis("cp", (1, 2)), Axis("cg", (1, 2)), seeds=4)


@contextmanager
def dask(folder, *arguments):
    folder.mkdir()
    with (folder / "log").open("wb") as log:
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK_ONLY]
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def scheduler(folder):
    address = unused_address()
    with dask(folder / "scheduler", "scheduler", "--port", address.rpartition(":")[2]) as process:
        distributed.Client(address, timeout=PATIENCE_SECONDS).close()
        yield address, process


def worker(folder, address):
    return dask(folder, "worker", address, "--nthreads", "1", "--no-nanny", "--name", folder.name)


def plans(outcomes):
    return {index: (outcome.routes, outcome.distance, outcome.failure) for index, outcome in outcomes.items()}


def test_results_equal_the_local_ones_even_when_a_worker_is_killed_and_a_lost_scheduler_is_reported(tmp_path):
    local = plans(dict(enumerate(map(run_trial, SWEEP.trials))))
    assert len({distance for _, distance, _ in local.values()}) > 1
    with (
        scheduler(tmp_path) as (address, scheduler_process),
        worker(tmp_path / "doomed", address) as doomed,
        worker(tmp_path / "survivor", address),
        distributed.Client(address) as observer,
    ):
        observer.wait_for_workers(2, timeout=PATIENCE_SECONDS)
        executor, whole, disturbed = Executor(scheduler=address), {}, {}
        executor.run(SWEEP.trials, whole.__setitem__)
        assert plans(whole) == local

        interrupted = []

        def keep_and_kill(index, outcome):
            disturbed[index] = outcome
            workers = observer.scheduler_info()["workers"]
            busy = [workers[at]["name"] for at, tasks in observer.processing().items() if tasks and at in workers]
            if "doomed" in busy and not interrupted:
                doomed.kill()
                interrupted.append(len(disturbed))

        executor.run(SWEEP.trials, keep_and_kill)
        assert interrupted and interrupted[0] < len(SWEEP.trials)
        assert plans(disturbed) == local

        observer.close()
        endless = replace(SWEEP.trials[0], settings=Settings(method="crpso", time_limit=3600))
        with pytest.raises(SolverError, match="was lost"):
            executor.run([SWEEP.trials[0], endless], lambda *_: scheduler_process.kill())


def test_a_peer_runs_on_the_cluster_but_no_workers_or_another_version_is_reported(tmp_path, monkeypatch):
    pytest.importorskip("pyvrp")
    trials, outcomes = [Trial(four_customers(), Settings(time_limit=0.1), "pyvrp-nearest")], {}
    with scheduler(tmp_path) as (address, _):
        with monkeypatch.context() as impatient, pytest.raises(SolverError, match="no workers"):
            impatient.setattr(cluster, "NO_WORKER_SECONDS", 0)
            Executor(scheduler=address).run(trials, outcomes.__setitem__)
        with worker(tmp_path / "worker", address):
            Executor(scheduler=address).run(trials, outcomes.__setitem__)
            monkeypatch.setattr(cluster, "exact_version", lambda: "9.9")
            with pytest.raises(InputError, match=r"another version of crpso, .*, and this is 9\.9"):
                Executor(scheduler=address).run(trials, outcomes.__setitem__)
    assert outcomes[0].distance == pytest.approx(30)


def test_an_unreachable_scheduler_gets_a_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    address = unused_address()
    with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
        Executor(scheduler=address).run(SWEEP.trials, print)
