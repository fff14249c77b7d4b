"""Vehicle types, and the pins that hold stops to a vehicle."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

from crpso.errors import InputError
from crpso.model.fields import Field, Unit, first_fault, words

MOST_VEHICLES = 10_000


def _limit(label: str, unit: Unit, meaning: str, since: int = 1) -> Field:
    return Field(label, unit, meaning, least=0, above_least=True, limit=True, since=since)


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    """`count` equal vehicles. Each one used costs `fixed_cost` (the paper's w_k), and its distance and shift."""

    count: Annotated[int, Field("Count", "count", "How many such vehicles there are", least=0, most=MOST_VEHICLES)]
    capacity: Annotated[float, _limit("Capacity", "load", "In the unit of the stops' demand")]
    name: Annotated[str, Field("Vehicle type", "text", shapes_plan=False)] = "Vehicle"
    volume: Annotated[float, _limit("Volume", "load", "In the unit of the stops' volume")] = math.inf
    fixed_cost: Annotated[float, Field("Fixed cost", "money", "Paid for each one that is used", least=0)] = 0.0
    max_shift: Annotated[float, _limit("Longest shift", "duration", "From leaving the depot to finishing")] = math.inf
    max_stops: Annotated[int | None, Field("Most stops", "count", "For the whole day", least=1)] = None
    loads: Annotated[
        Mapping[str, float], Field("Loads", "loads", "What it holds, in further measures", 0, limit=True, since=2)
    ] = field(default_factory=dict, hash=False)
    driver: Annotated[str, Field("Driver", "text", "Shown on the sheets", since=2, shapes_plan=False)] = ""
    depot: Annotated[
        str | None, Field("Depot", "depot", "The id of the depot where it loads; the first if empty", since=2)
    ] = None
    earliest_start: Annotated[float | None, Field("Earliest start", "time", "It leaves no earlier", since=2)] = None
    latest_end: Annotated[float, Field("Latest end", "time", "It finishes no later", limit=True, since=2)] = math.inf
    cost_per_km: Annotated[float, Field("Cost per km", "money", "For each km driven", least=0, since=2)] = 1.0
    cost_per_hour: Annotated[
        float, Field("Cost per hour", "money", "Waiting, service, reloads and the break are paid", least=0, since=2)
    ] = 0.0
    max_distance: Annotated[float, _limit("Range", "distance", "For the whole day", since=2)] = math.inf
    speed_factor: Annotated[
        float, Field("Speed factor", "number", "0.5 takes twice as long on every leg", 0, above_least=True, since=2)
    ] = 1.0
    skills: Annotated[frozenset[str], Field("Skills", "words", "Such as chilled or crane", since=2)] = frozenset()
    max_trips: Annotated[
        int, Field("Most trips", "count", "Between trips it reloads at its depot", least=1, since=2)
    ] = 1
    reload_minutes: Annotated[
        float, Field("Reload time", "duration", "To unload and reload between trips", least=0, since=2)
    ] = 0.0
    break_minutes: Annotated[
        float, Field("Break", "duration", "One break, on the road or during a wait", least=0, since=2)
    ] = 0.0
    break_from: Annotated[float | None, Field("Break from", "time", "The break starts no earlier", since=2)] = None
    break_until: Annotated[float | None, Field("Break until", "time", "The break starts no later", since=2)] = None

    def __post_init__(self) -> None:
        if fault := first_fault(self) or self._contradiction():
            raise InputError(f"Vehicle type {self.name}: {fault}.")
        object.__setattr__(self, "count", int(self.count))
        object.__setattr__(self, "max_trips", int(self.max_trips))
        object.__setattr__(self, "skills", words(self.skills))

    def limit_of(self, measure: str) -> float:
        """What it holds, in one of the problem's `measures`."""
        if measure in ("demand", "volume"):
            return self.capacity if measure == "demand" else self.volume
        return self.loads.get(measure, math.inf)

    def _contradiction(self) -> str | None:
        starts = -math.inf if self.earliest_start is None else self.earliest_start
        if self.latest_end <= starts:
            return "its working hours end before they start. Correct its earliest start or its latest end"
        if not self.break_minutes:
            return None
        if self.break_from is None or self.break_until is None:
            return "its break needs the two times between which it starts. Give break from and break until"
        if self.break_until < self.break_from:
            return "its break until is before its break from. Correct one of them"
        if self.break_until < starts or self.break_from >= self.latest_end:
            return "its break lies outside its working hours. Move the break, or change the hours"
        return None


@dataclass(frozen=True)
class Pin:
    """Stops that must stay on one vehicle. A `whole` route also keeps their order and takes no others."""

    vehicle: int
    stops: tuple[str, ...]
    whole: bool = False
