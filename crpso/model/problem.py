"""A delivery problem: who is served from where, by which vehicles, and where those end."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

from crpso.errors import InputError
from crpso.model.fleet import MOST_VEHICLES, Pin, VehicleType
from crpso.model.places import Customer, Depot, Place, Yard
from crpso.model.travel import Travel

Coordinates = Literal["planar", "geographic"]
End = Literal["yard", "open", "depot"]
YardRule = Literal["nearest", "reference"]

MOST_STOPS = 10_000


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Immutable; change it with `dataclasses.replace`. It may still lack what `missing` lists."""

    customers: tuple[Customer, ...]
    coordinates: Coordinates
    travel: Travel
    depot: Depot | None = None
    yards: tuple[Yard, ...] = ()
    fleet: tuple[VehicleType, ...] = ()
    end: End = "open"
    pins: tuple[Pin, ...] = ()
    name: str = ""
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for field in ("customers", "yards", "fleet", "pins", "notes"):
            object.__setattr__(self, field, tuple(getattr(self, field)))
        if self.coordinates not in get_args(Coordinates):
            raise InputError(f"Coordinates are planar or geographic, not {self.coordinates}.")
        if self.end not in get_args(End):
            raise InputError(f"Routes end at a yard, open or at the depot, not {self.end}.")
        if len(self.customers) > MOST_STOPS:
            raise InputError(f"There are {len(self.customers):,} stops. Split them into lists of {MOST_STOPS:,}.")
        if sum(kind.count for kind in self.fleet) > MOST_VEHICLES:
            raise InputError(f"The fleet may have at most {MOST_VEHICLES:,} vehicles. Lower the counts.")
        for places in (self.customers, self.yards):
            for repeated, times in Counter(place.id for place in places).most_common(1):
                if times > 1:
                    raise InputError(f"{times} {places[0].kind}s have the id {repeated}. Give each its own.")
        self._check_positions()
        self._check_pins()

    @property
    def geographic(self) -> bool:
        return self.coordinates == "geographic"

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """The depot if there is one, then the customers, then the yards."""
        return (*([self.depot] if self.depot else []), *self.customers, *self.yards)

    @cached_property
    def vehicles(self) -> tuple[VehicleType, ...]:
        """The type of each vehicle. Vehicle number k, counted from 1, is at index k - 1."""
        return tuple(kind for kind in self.fleet for _ in range(kind.count))

    @cached_property
    def customer_by_id(self) -> dict[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    @cached_property
    def yard_by_id(self) -> dict[str, Yard]:
        return {yard.id: yard for yard in self.yards}

    @cached_property
    def missing(self) -> dict[str, str]:
        """What must be supplied before solving (customers, depot, fleet, yards, travel), each with a sentence."""
        gap = self.travel.gap(self.places)
        needs = {
            "customers": (not self.customers, "There are no customers."),
            "depot": (self.depot is None, "There is no depot."),
            "fleet": (not self.vehicles, "The vehicles and their capacity are not known."),
            "yards": (self.end == "yard" and not self.yards, "Routes are to end at a yard, but there are no yards."),
            "travel": (gap is not None, gap or ""),
        }
        return {need: sentence for need, (lacking, sentence) in needs.items() if lacking}

    @property
    def origin(self) -> Depot:
        """The depot, for code that cannot go on without one."""
        if self.depot is None:
            raise InputError(self.missing["depot"])
        return self.depot

    def _check_positions(self) -> None:
        for place in self.places if self.geographic else ():
            if abs(place.y) > 90 or abs(place.x) > 180:
                raise InputError(
                    f"{place.kind.capitalize()} {place.id} is at latitude {place.y:g}, longitude {place.x:g}, "
                    "which is not on Earth. Correct it, or swap the two."
                )

    def _check_pins(self) -> None:
        vehicles = [pin.vehicle for pin in self.pins]
        stops = [stop for pin in self.pins for stop in pin.stops]
        if len(set(vehicles)) < len(vehicles) or len(set(stops)) < len(stops):
            raise InputError("A vehicle or a stop is pinned twice. Keep one pin for each.")
        for vehicle in vehicles:
            if not 1 <= vehicle <= len(self.vehicles):
                raise InputError(f"Stops are pinned to vehicle {vehicle}, which is not in the fleet. Unpin them.")
        for stop in stops:
            if stop not in self.customer_by_id:
                raise InputError(f"The pinned stop {stop} is not among the customers. Unpin it.")
