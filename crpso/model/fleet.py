"""Vehicle types, and the pins that hold stops to a vehicle."""

import math
from dataclasses import dataclass

from crpso.errors import InputError

MOST_VEHICLES = 10_000


@dataclass(frozen=True, kw_only=True)
class VehicleType:
    """`count` equal vehicles. `fixed_cost` (the paper's w_k) is in distance units and is paid for each one used."""

    count: int
    capacity: float
    name: str = "Vehicle"
    volume: float = math.inf
    fixed_cost: float = 0.0
    max_shift: float = math.inf
    max_stops: int | None = None

    def __post_init__(self) -> None:
        whole_count = 0 <= self.count <= MOST_VEHICLES and self.count % 1 == 0
        whole_stops = self.max_stops is None or (self.max_stops >= 1 and self.max_stops % 1 == 0)
        for holds, remedy in (
            (whole_count, f"count must be a whole number from 0 to {MOST_VEHICLES:,}"),
            (self.capacity > 0, "capacity must be above 0"),
            (self.volume > 0, "volume must be above 0"),
            (0 <= self.fixed_cost < math.inf, "fixed cost must be a number, 0 or more"),
            (self.max_shift > 0, "longest shift must be above 0"),
            (whole_stops, "most stops must be a whole number, 1 or more"),
        ):
            if not holds:
                raise InputError(f"Vehicle type {self.name}: its {remedy}.")
        object.__setattr__(self, "count", int(self.count))


@dataclass(frozen=True)
class Pin:
    """Stops that must stay on one vehicle. A `whole` route also keeps their order and takes no others."""

    vehicle: int
    stops: tuple[str, ...]
    whole: bool = False
