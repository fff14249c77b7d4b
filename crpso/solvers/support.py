"""The rules that each method keeps, by their names in `model/rules`. It declines a problem that uses any other."""

from crpso.solvers.settings import Method

_PAPER = frozenset({"windows", "second_windows", "end_hours", "volume", "max_stops", "max_shift", "fixed_costs"})
_MILP = _PAPER | {
    "distance_rates", "hourly_rates", "fewest_vehicles", "margin", "depots", "goods_at_depot", "working_hours",
    "ready_times", "pickups", "deliveries_first", "skills", "priorities", "penalties", "further_loads", "max_distance",
    "speeds",
}  # fmt: skip
_HYBRID = _MILP | {"pins", "breaks", "trips"}


def supported_rules(method: Method) -> frozenset[str]:
    return _HYBRID if method == "hybrid" else _MILP if method == "milp" else _PAPER
