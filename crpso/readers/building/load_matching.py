"""Matches the list's loads with the fleet's limits by their measure, and turns the limits into the list's units."""

import math
from collections.abc import Mapping
from dataclasses import replace
from statistics import median

from crpso.model import Customer, Problem, VehicleType
from crpso.readers.columns.load_headers import Measure
from crpso.readers.columns.words import meanings_of
from crpso.readers.questions import Choice, Question
from crpso.readers.report import ColumnsNeededError, Report, listed, quoted
from crpso.readers.rows.fleet_rows import ListedFleet
from crpso.readers.rows.quantities import Quantity
from crpso.readers.values.measures import converted, measure_of, units_of

_SMALL_PACKS = {"crates", "boxes", "parcels", "pieces"}  # languages draw the lines between these differently
_SMALLER = {"t": "kg", "m³": "l"}
_MOST_IN_LARGE_UNITS = {"t": 60, "m³": 150}  # no lorry holds more


def measures_of(problem: Problem) -> dict[str, Measure]:
    """As far as a problem remembers them."""
    loaded = [name for name in problem.measures if any(stop.load_of(name) for stop in problem.customers)]
    loaded += ["demand"] * any(stop.pickup for stop in problem.customers)
    units = {name: problem.units.get(name, "") for name in loaded}
    return {name: Measure(measure_of(unit) if name == "demand" else name, unit) for name, unit in units.items()}


def units_in(measures: Mapping[str, Measure]) -> dict[str, str]:
    return {name: measure.unit for name, measure in measures.items() if measure.unit}


def with_limits(
    problem: Problem, measures: Mapping[str, Measure], fleet: ListedFleet, kinds: list[VehicleType], report: Report
) -> Problem:
    """The problem with the fleet `kinds`, which get their load limits here. `measures` are those of its loads."""
    measures, limits = dict(measures), fleet.limits
    pairs = _without_own_weight(_pairs(measures, fleet), problem, fleet)
    if measures and not pairs:
        ours = listed([measure.unit or measure.name or "no unit" for measure in measures.values()])
        theirs = listed(
            [f"{quoted(limit.title)} in {limit.measure.unit or limit.measure.name}" for limit in limits.values()]
        )
        raise ColumnsNeededError(
            f"The orders are in {ours}, but the fleet has only {theirs}. Give both in one measure, or say that the "
            "capacity limits the demand all the same (--fleet-column capacity=HEADER)."
        )
    first = next((name for name in pairs if name != "volume"), "volume" if "demand" not in measures else None)
    if pairs and "demand" not in pairs and first and not any(stop.pickup for stop in problem.customers):
        problem = _as_demand(problem, first, measures, pairs)
        report.note(f"The fleet is limited by {quoted(limits[pairs['demand']].title)}, so that measure is the load.")
    for name, role in (("demand", "capacity"), ("volume", "volume")):
        if name not in measures and role in limits and role not in pairs.values():
            pairs[name], measures[name] = role, limits[role].measure  # for stops that are added later
    if idle := [quoted(limit.title) for role, limit in limits.items() if role not in pairs.values()]:
        report.note(f"No load goes with the fleet's {listed(idle)}, so that limits nothing (--fleet-column).")

    columns = {}
    for name, role in pairs.items():
        unit, limit_unit = _units(problem, name, measures[name], role, limits[role], report)
        measures[name] = measures[name]._replace(unit=unit)
        columns[name] = [math.inf if v is None else converted(v, limit_unit, unit) for v in limits[role].values]
    limited = []
    for index, kind in enumerate(kinds):
        own = {name: values[index] for name, values in columns.items()}
        # A vehicle with no place for pallets still exists, though its capacity must be above 0.
        capacity, volume = (own.pop(name, math.inf) or math.ulp(1) for name in ("demand", "volume"))
        further = {name: limit for name, limit in own.items() if limit < math.inf}
        limited.append(replace(kind, capacity=capacity, volume=volume, loads=further))
    return replace(problem, fleet=tuple(limited), units=units_in(measures))


def _pairs(measures: Mapping[str, Measure], fleet: ListedFleet) -> dict[str, str]:
    """For each load, the role of the fleet's column that limits it."""
    limits = {role: limit.measure.name for role, limit in fleet.limits.items()}
    pairs: dict[str, str] = {}

    def pair(name: str, roles: list[str]) -> None:
        if name not in pairs and (free := [role for role in roles if role not in pairs.values()]):
            pairs[name] = free[0]

    for name, measure in measures.items():
        pair(name, [role for role, other in limits.items() if other and other == measure.name])
    for name in sorted(measures, key=lambda name: (name != "demand", name == "volume")):
        pair(name, [role for role, other in limits.items() if not other])
        if measures[name].name in _SMALL_PACKS:
            pair(name, [role for role, other in limits.items() if other in _SMALL_PACKS])
    if "demand" in measures and not measures["demand"].name:
        pair("demand", sorted(limits, key=lambda role: (role != "capacity", role == "volume")))
    if "demand" in measures and not pairs:
        pair("demand", [role for role in ("capacity",) if role in fleet.chosen])
    return pairs


def _without_own_weight(pairs: dict[str, str], problem: Problem, fleet: ListedFleet) -> dict[str, str]:
    """Beside a capacity that nothing else explains, and that holds the orders, a mere weight is the vehicle's own."""
    plain = next((role for role, limit in fleet.limits.items() if not limit.measure.name), None)
    if plain is None or plain in pairs.values() or (weight := pairs.get("demand")) in (None, *fleet.chosen):
        return pairs
    limit, room = fleet.limits[str(weight)], max(value or 0.0 for value in fleet.limits[plain].values)
    carries = {"capacity", "payload", "load"} & set(meanings_of(limit.title))
    if limit.measure.name != "weight" or carries or room < median([stop.demand for stop in problem.customers] or [0]):
        return pairs
    return pairs | {"demand": plain}


def _as_demand(problem: Problem, name: str, measures: dict[str, Measure], pairs: dict[str, str]) -> Problem:
    """Make a load the demand, which is the one that every method and page knows. The old one becomes a further load."""
    old = measures.get("demand")
    kept = (old.name or "quantity") if old else None
    pairs["demand"], measures["demand"] = pairs.pop(name), measures.pop(name)
    if old and kept:
        measures[kept] = old

    def changed(stop: Customer) -> Customer:
        loads = {other: amount for other, amount in stop.loads.items() if other != name}
        volume = stop.demand if kept == "volume" else 0.0 if name == "volume" else stop.volume
        loads |= {kept: stop.demand} if kept and kept != "volume" and stop.demand else {}
        return replace(stop, demand=stop.load_of(name), volume=volume, loads=loads)

    return replace(problem, customers=tuple(map(changed, problem.customers)))


def _units(problem: Problem, name: str, ours: Measure, role: str, limit: Quantity, report: Report) -> tuple[str, str]:
    """The unit of a load and of its limit. Where only one is given, the other is assumed and asked about."""
    unit, theirs, title = ours.unit, limit.measure.unit, quoted(limit.title)
    if unit and theirs and measure_of(unit) != measure_of(theirs):
        report.note(f"The orders' {unit} are counted against the fleet's {title}, one for one.")
        return unit, unit
    if unit and theirs and unit != theirs:
        report.note(f"The fleet's {title} was turned from {theirs} into {unit}, as the orders are.")
    known = unit or theirs
    amounts = [amount for stop in problem.customers if (amount := stop.load_of(name))]
    capacities = [value for value in limit.values if value]
    if bool(unit) == bool(theirs) or len(units_of(measure_of(known))) < 2 or not amounts or not capacities:
        return known, theirs or known
    guess = _likely_unit(
        known, max(capacities) if unit else median(amounts), median(amounts) > max(capacities), bool(unit)
    )
    others = dict.fromkeys([guess, *units_of(measure_of(known))])
    if unit:
        note = f"The fleet's {title} has no unit, and was read as {guess} (--fleet-unit {role}=UNIT)."
        choices = tuple(Choice(other, {"fleet_units": {role: other}}) for other in others)
        report.ask(Question("unit", note, choices, limit.title, tuple(f"{value:g}" for value in capacities[:3]), True))
        return unit, guess
    own = name if name in ("demand", "volume") else f"load:{name}"
    note = f"The orders' {name} has no unit, and was read as {guess}; the fleet is in {theirs} (--unit {own}=UNIT)."
    choices = tuple(Choice(other, {"units": {own: other}}) for other in others)
    report.ask(Question("unit", note, choices, name, tuple(f"{amount:g}" for amount in amounts[:3])))
    return guess, theirs


def _likely_unit(known: str, unitless: float, too_heavy: bool, of_fleet: bool) -> str:
    """The same as the other side's, unless then no lorry would be so large, or the usual order would fit none."""
    if known in _SMALLER and (unitless > _MOST_IN_LARGE_UNITS[known] if of_fleet else too_heavy):
        return _SMALLER[known]
    larger = next((large for large, small in _SMALLER.items() if small == known), None)
    return larger if larger and of_fleet and too_heavy and unitless <= _MOST_IN_LARGE_UNITS[larger] else known
