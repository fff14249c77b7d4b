"""The entry point to every method. Kernels are imported on first use, so that reading a file compiles nothing."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Customer, Depot, Problem, Route, VehicleType, Yard
from crpso.model.rules import require_support, rules_used
from crpso.solvers.result import Progress, Result
from crpso.solvers.settings import Method, Settings
from crpso.solvers.support import supported_rules
from crpso.solvers.variants import is_plain
from crpso.travel import StraightLines

WARM_START_ITERATIONS = 10
WARM_START_SHARE = 0.25

_compiling = threading.Lock()
_compiled: set[tuple[Method, bool]] = set()


def solve(
    problem: Problem,
    settings: Settings | None = None,
    *,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    start: Sequence[Route] | None = None,
    record: bool = False,
    pace: Callable[[Progress], object] | None = None,
) -> Result:
    """Search for a plan. Setting `stop` ends the search early, with its best plan so far.

    `start` gives `hybrid` or `milp` routes to go on from; what no longer fits in them is placed afresh.
    `record` keeps the swarm's history for replay. A swarm calls `pace` after each report and waits for it with its
    clock stopped, so that it can be watched slowly, or a step at a time, to the same result.
    """
    settings = (settings or Settings()).for_problem(problem)
    if problem.missing:
        raise InputError(" ".join(problem.missing.values()))
    require_support(f"The method {settings.method}", problem, supported_rules(settings.method))
    if start is not None and settings.method in ("crpso", "pso"):
        raise InputError(f"The method {settings.method} cannot start from a plan. Choose hybrid.")
    warm_up(settings.method, problem)
    if settings.method != "milp":
        return _search(problem, settings, on_progress, stop, start, record, pace)

    from crpso.solvers.milp import DEFAULT_SECONDS, solve_exactly

    share = (settings.time_limit or DEFAULT_SECONDS) * WARM_START_SHARE
    brief = replace(settings, method="hybrid", iterations=WARM_START_ITERATIONS, time_limit=share)
    stop = stop or threading.Event()
    return solve_exactly(problem, settings, lambda: solve(problem, brief, stop=stop, start=start), on_progress, stop)


def warm_up(method: Method | None = None, problem: Problem | None = None) -> None:
    """Compile the kernels of a method, or load them from the cache. No run's clock counts this.

    They are those that the problem needs, or else the plain ones. With no arguments it compiles all, plain ones first.
    """
    for variant in _variants(method, problem):
        _compile(*variant)


def warm_up_fully() -> None:
    _compile("hybrid", plain=False)


def warm_up_evaluator(problem: Problem) -> None:
    """Changes by hand always put a price on the margin, which the plain variant cannot."""
    _compile("hybrid", is_plain(problem) and "margin" not in rules_used(problem))


def is_warm(method: Method | None = None, problem: Problem | None = None) -> bool:
    return _compiled.issuperset(_variants(method, problem))


def _variants(method: Method | None, problem: Problem | None) -> list[tuple[Method, bool]]:
    families: list[Method] = (
        ["hybrid", "crpso"] if method is None else ["crpso" if method in ("crpso", "pso") else "hybrid"]
    )
    plainness = [is_plain(problem)] if problem and not problem.missing else [True] if method else [True, False]
    return [(family, plain) for plain in plainness for family in families]


def _compile(family: Method, plain: bool) -> None:
    if (family, plain) not in _compiled:
        with _compiling:
            if (family, plain) not in _compiled:
                problem = _smallest_problem(plain)
                _search(problem, Settings(method=family, particles=2, iterations=2, threads=1))
                if family == "hybrid":
                    _call_the_other_kernels(problem)
                _compiled.add((family, plain))


def _call_the_other_kernels(problem: Problem) -> None:
    from crpso.solvers.hybrid.beam_search import warm_up_beam
    from crpso.solvers.insertion_prices import priced_insertions

    warm_up_beam()
    priced_insertions(problem, problem.customers[0], [Route(1, ())], [])


def _search(
    problem: Problem,
    settings: Settings,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    start: Sequence[Route] | None = None,
    record: bool = False,
    pace: Callable[[Progress], object] | None = None,
) -> Result:
    from crpso.solvers.hybrid import Hybrid
    from crpso.solvers.paper import fly_swarm
    from crpso.solvers.run import Run

    with Run(problem, settings, on_progress, stop, record, pace) as run:
        result = Hybrid(run, start).search() if settings.method == "hybrid" else fly_swarm(run)
    return result if start is None else replace(result, changes=("Continued from an earlier plan.",))


def _smallest_problem(plain: bool) -> Problem:
    """Just enough to call every kernel."""
    return Problem(
        coordinates="planar",
        travel=StraightLines(),
        depot=Depot(id="depot", x=0, y=0),
        customers=tuple(Customer(id=str(x), x=x, y=x % 2, demand=1) for x in range(1, 5)),
        yards=tuple(Yard(id=str(y), x=5, y=y, slots=1) for y in range(2)),
        fleet=(VehicleType(count=2, capacity=3, max_stops=None if plain else 3),),
        end="yard",
    )
