"""What every search method promises."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings

from crpso import InputError, Pin, Route, Settings, SolverError, VehicleType, solve
from crpso.solvers.solution import checked_plan
from tests.brute_force import brute_force
from tests.samples import four_customers, scattered
from tests.strategies import problems

swarms = pytest.mark.parametrize("method", ["hybrid", "crpso", "pso"])


@swarms
@settings(max_examples=120)
@given(problem=problems(max_customers=5))
def test_plans_keep_every_rule_and_never_beat_brute_force(method, problem):
    result = solve(problem, Settings(method=method, particles=3, iterations=4, threads=1))
    plan, optimum = result.plan, brute_force(problem)
    assert not plan.violations
    assert (-plan.served, plan.cost + 1e-6) >= (-optimum.served, optimum.cost)
    assert (result.curve[-1].unserved, result.curve[-1].best) == (len(plan.unserved), pytest.approx(plan.cost))


@swarms
def test_a_seed_gives_one_plan_on_any_number_of_threads(method):
    def run(seed, threads):
        result = solve(scattered(70), Settings(method=method, particles=5, iterations=6, seed=seed, threads=threads))
        return result.plan.routes, [(point.best, point.mean) for point in result.curve]

    assert run(7, 1) == run(7, 2) == run(7, 5) != run(8, 1)


@swarms
def test_runs_in_several_threads_do_not_disturb_each_other(method):
    def run(seed):
        return solve(scattered(40, seed), Settings(method=method, particles=3, iterations=5, seed=seed)).plan.routes

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, range(4))) == [run(seed) for seed in range(4)]


@swarms
def test_stopping_keeps_the_best_plan(method):
    stop, reports = threading.Event(), []

    def watch(progress):
        reports.append(progress)
        if progress.point.iteration == 3:
            stop.set()

    result = solve(scattered(), Settings(method=method, particles=4, iterations=10_000), on_progress=watch, stop=stop)
    assert result.stopped
    assert result.curve[-1].iteration == 3
    assert result.plan.routes == reports[-1].plan.routes
    fitness = [(report.point.unserved, round(report.plan.cost, 6)) for report in reports]
    assert fitness == sorted(fitness, reverse=True)


@swarms
def test_a_run_stopped_before_it_starts_still_has_a_plan(method):
    stop = threading.Event()
    stop.set()
    assert solve(scattered(), Settings(method=method), stop=stop).plan.served > 0


@swarms
def test_a_time_limit_alone_sets_no_number_of_iterations(method):
    result = solve(four_customers(), Settings(method=method, time_limit=0.05))
    assert result.settings.iterations is None
    assert not result.stopped


@pytest.mark.parametrize("method", ["crpso", "pso", "milp"])
def test_methods_that_cannot_keep_pins_say_so(method):
    with pytest.raises(InputError, match="pinned"):
        solve(four_customers(pins=[Pin(1, ("A",))]), Settings(method=method))


def test_an_incomplete_problem_is_refused():
    with pytest.raises(InputError, match="no depot"):
        solve(four_customers(depot=None))


def test_a_plan_that_breaks_a_rule_is_never_handed_out():
    with pytest.raises(SolverError, match="capacity"):
        checked_plan(four_customers(), (Route(1, "CAB", "East"),))


@pytest.mark.parametrize(
    ("given_settings", "named"),
    [
        ({"method": "genetic"}, "no method"),
        ({"particles": 0}, "swarm size"),
        ({"particles": 2.5}, "whole number"),
        ({"iterations": 10**9}, "100,000"),
        ({"cp": float("nan")}, "Cp"),
        ({"seed": -1}, "seed"),
        ({"time_limit": 0}, "time limit"),
        ({"yard_rule": "reference"}, "crpso"),
    ],
)
def test_bad_settings_are_named(given_settings, named):
    with pytest.raises(InputError, match=named):
        Settings(**given_settings)


def test_importing_the_package_loads_neither_streamlit_nor_numba():
    script = "import sys, crpso; print({'streamlit', 'numba', 'folium'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


def test_after_warming_up_no_search_has_a_kernel_left_to_compile():
    script = """
import sys, numba, crpso
from tests.samples import scattered
def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("crpso.solvers.kernels")]
    kernels = [k for m in modules for k in vars(m).values() if isinstance(k, numba.core.dispatcher.Dispatcher)]
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}
crpso.solvers.warm_up()
before = signatures()
for method, customers in ("hybrid", 30), ("hybrid", 320), ("crpso", 30), ("pso", 30):
    crpso.solve(scattered(customers), crpso.Settings(method=method, particles=2, iterations=2), record=True)
print(len(before) > 0, [name for name, _ in signatures() - before])
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "True []\n"


@pytest.mark.parametrize("method", ["crpso", "pso"])
def test_the_paper_s_methods_decline_a_day_s_rule_by_name(method):
    fleet = [VehicleType(count=3, capacity=10, max_distance=99, max_trips=2)]
    with pytest.raises(InputError, match=f"{method} cannot keep several trips or a range. Choose hybrid"):
        solve(four_customers(fleet=fleet), Settings(method=method))


def test_without_a_cache_folder_kernels_still_run_and_the_remedy_is_named(tmp_path):
    (tmp_path / "a file").touch()
    script = """
import numpy as np
from crpso.solvers.kernels.takeover import list_vehicles
vehicles = np.zeros(2, np.int64)
list_vehicles(np.array([0, 2, 1], np.uint32), vehicles)
print(vehicles)
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "a file" / "cache")}
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=environment)
    assert done.stdout == "[-1  0]\n"
    assert "Set NUMBA_CACHE_DIR" in done.stderr and "Traceback" not in done.stderr
