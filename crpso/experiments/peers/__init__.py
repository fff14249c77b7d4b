"""Other solvers, given the same problem as ours. Their libraries are the `peers` extra, and load only when run."""

import importlib
import time
from dataclasses import dataclass
from importlib.util import find_spec

from crpso.errors import InputError
from crpso.experiments.peers.integer_model import IntegerModel
from crpso.model import Plan, Problem, check
from crpso.solvers import Settings


@dataclass(frozen=True)
class Peer:
    """`module` names both the library and our adapter for it. `by_slot` gives each vehicle a yard from the start."""

    package: str
    module: str
    by_slot: bool
    limits_shifts: bool = True

    @property
    def installed(self) -> bool:
        return find_spec(self.module) is not None


PEERS = {
    "pyvrp-nearest": Peer("pyvrp", "pyvrp", by_slot=False),
    "pyvrp-per-yard": Peer("pyvrp", "pyvrp", by_slot=True),
    "ortools": Peer("ortools", "ortools", by_slot=True),
    "vroom": Peer("pyvroom", "vroom", by_slot=True, limits_shifts=False),
}


def run_peer(peer: Peer, problem: Problem, settings: Settings) -> tuple[Plan, float]:
    """The checked plan, with slots matched exactly, and the seconds that the peer's own search took."""
    from crpso.solvers.parking import repark

    if rule := _unmodelled_rule(peer, problem):
        raise InputError(f"Declined: this peer's model has no {rule}.")
    adapter = importlib.import_module(f"{__name__}.with_{peer.module}")
    model = IntegerModel(problem, peer.by_slot)
    search = adapter.prepare(model, settings.time_limit, settings.seed)
    started = time.perf_counter()
    tours = search()
    seconds = time.perf_counter() - started
    return check(problem, repark(problem, model.routes(tours))), seconds


def _unmodelled_rule(peer: Peer, problem: Problem) -> str | None:
    fleet = [kind for kind in problem.fleet if kind.count]
    to_yards = problem.end == "yard"
    yard_unknown = to_yards and not peer.by_slot
    shifts = any(kind.max_shift < float("inf") for kind in fleet)
    rules = {
        "pinned stops": bool(problem.pins),
        "longest shift": shifts and (yard_unknown or not peer.limits_shifts),
        "closing time for yards": yard_unknown and any(yard.close < float("inf") for yard in problem.yards),
        "mixed fleet that ends at yards": to_yards and peer.by_slot and len(fleet) > 1,
    }
    return next((rule for rule, applies in rules.items() if applies), None)
