"""Other solvers, given the same problem as ours. Their libraries are the `peers` extra, and load only when run."""

import importlib
import time
from dataclasses import dataclass
from importlib.util import find_spec

from crpso.errors import InputError
from crpso.experiments.peers.integer_model import IntegerModel
from crpso.model import Plan, Problem, check
from crpso.model.rules import RULES, rules_used, unsupported
from crpso.solvers import Settings

_EVERY_PEER = ("second_windows", "end_hours", "volume", "further_loads", "max_stops", "fixed_costs")
_PYVRP = (
    *_EVERY_PEER, "max_shift", "max_distance", "working_hours", "distance_rates", "hourly_rates", "speeds", "depots",
    "goods_at_depot", "skills", "pickups", "deliveries_first", "trips", "ready_times", "penalties",
)  # fmt: skip


@dataclass(frozen=True)
class Peer:
    """`module` names both the library and our adapter for it, which states `rules` beyond the basic ones.

    `by_slot` gives each vehicle a yard from the start. A run is ended `patience` seconds after twice its time limit.
    """

    package: str
    module: str
    rules: tuple[str, ...]
    by_slot: bool
    patience: float = 30

    @property
    def installed(self) -> bool:
        return find_spec(self.module) is not None


# Without yards PyVRP's two models are the same, and that one goes by its plain name.
PEERS = {
    "pyvrp": Peer("pyvrp", "pyvrp", ("windows", *_PYVRP), by_slot=False),
    "pyvrp-nearest": Peer("pyvrp", "pyvrp", ("windows", *_PYVRP), by_slot=False),
    "pyvrp-per-yard": Peer("pyvrp", "pyvrp", ("windows", *_PYVRP), by_slot=True),
    "ortools": Peer("ortools", "ortools", ("windows", *_EVERY_PEER, "max_shift"), by_slot=True),
    "vroom": Peer("pyvroom", "vroom", ("windows", *_EVERY_PEER), by_slot=True, patience=600),
}


def run_peer(peer: Peer, problem: Problem, settings: Settings) -> tuple[Plan, float]:
    """The checked plan, with slots matched exactly, and the seconds that the peer's own search took.

    Without a time limit, `settings.iterations` fixes the amount of work, in the peer's own steps.
    """
    from crpso.solvers.parking import repark

    if rules := declined_rules(peer, problem):
        raise InputError(f"Declined: this peer's model cannot keep {' or '.join(rules)}.")
    adapter = importlib.import_module(f"{__name__}.with_{peer.module}")
    model = IntegerModel(problem, peer.by_slot, own_scale=peer.module == "pyvrp")
    search = adapter.prepare(model, settings)
    started = time.perf_counter()
    tours = search()
    seconds = time.perf_counter() - started
    return check(problem, repark(problem, model.routes(tours))), seconds


def declined_rules(peer: Peer, problem: Problem) -> list[str]:
    """In a planner's words, what the problem uses and the peer's model cannot state."""
    to_yards = problem.end == "yard"
    # A model that learns its yards only afterwards cannot keep a rule that depends on them.
    supported = [name for name in peer.rules if peer.by_slot or not (to_yards and RULES[name].depends_on_end)]
    declined = unsupported(problem, supported)
    if to_yards and peer.by_slot and sum(bool(kind.count) for kind in problem.fleet) > 1:
        declined.append("a mixed fleet that ends at yards")
    if {"trips", "max_stops"} <= rules_used(problem).keys() & set(supported):
        declined.append("a limit on stops over several trips")
    return declined
