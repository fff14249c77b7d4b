"""A delivery problem: who is served from where, by which vehicles, and where those end."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal, TypeVar, get_args

from crpso.errors import InputError
from crpso.model.fields import Field
from crpso.model.fleet import MOST_VEHICLES, Pin, VehicleType
from crpso.model.places import Customer, Depot, Place, Yard
from crpso.model.travel import Travel

Coordinates = Literal["planar", "geographic"]
End = Literal["yard", "open", "depot"]
YardRule = Literal["nearest", "reference"]
Aim = Literal["cost", "vehicles"]
Departure = Literal["shortest", "soonest"]
Answer = TypeVar("Answer")

MOST_STOPS = 10_000


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Immutable; change it with `dataclasses.replace`. It may still lack what `missing` lists."""

    customers: Annotated[tuple[Customer, ...], Field("Customers", "other")]
    coordinates: Annotated[Coordinates, Field("Coordinates", "other")]
    travel: Annotated[Travel, Field("Distances", "other")]
    depot: Annotated[Depot | None, Field("Depot", "other", "The first depot")] = None
    yards: Annotated[tuple[Yard, ...], Field("Yards", "other")] = ()
    fleet: Annotated[tuple[VehicleType, ...], Field("Fleet", "other")] = ()
    end: Annotated[End, Field("Routes end", "other", "At a yard, at the last stop, or at their own depot")] = "open"
    pins: Annotated[tuple[Pin, ...], Field("Pins", "other")] = ()
    name: Annotated[str, Field("Name", "text", shapes_plan=False)] = ""
    notes: Annotated[tuple[str, ...], Field("Notes", "other", shapes_plan=False)] = ()
    other_depots: Annotated[tuple[Depot, ...], Field("Other depots", "other", since=2)] = ()
    aim: Annotated[Aim, Field("Aim", "other", "The lowest cost, or first the fewest vehicles", since=2)] = "cost"
    margin: Annotated[
        float, Field("Margin", "duration", "Service starts this long before a window closes", least=0, since=2)
    ] = 0.0
    deliveries_first: Annotated[
        bool, Field("Deliveries first", "other", "A trip delivers something, and all of it before a pickup", since=2)
    ] = False
    units: Annotated[
        Mapping[str, str], Field("Units", "other", "The unit of each measure, if known", since=2, shapes_plan=False)
    ] = field(default_factory=dict, hash=False)
    departure: Annotated[
        Departure,
        Field("Departure", "other", "Second windows serve the shortest shift, or the soonest finish", since=2),
    ] = "shortest"

    def __post_init__(self) -> None:
        for name in ("customers", "yards", "fleet", "pins", "notes", "other_depots"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        if self.aim not in get_args(Aim):
            raise InputError(f"The aim is cost or vehicles, not {self.aim}.")
        if not 0 <= self.margin < float("inf"):
            raise InputError(f"The margin must be a number of minutes, 0 or more, not {self.margin:g}.")
        if self.coordinates not in get_args(Coordinates):
            raise InputError(f"Coordinates are planar or geographic, not {self.coordinates}.")
        if self.end not in get_args(End):
            raise InputError(f"Routes end at a yard, open or at the depot, not {self.end}.")
        if len(self.customers) > MOST_STOPS:
            raise InputError(f"There are {len(self.customers):,} stops. Split them into lists of {MOST_STOPS:,}.")
        if sum(kind.count for kind in self.fleet) > MOST_VEHICLES:
            raise InputError(f"The fleet may have at most {MOST_VEHICLES:,} vehicles. Lower the counts.")
        for places in (self.customers, self.yards, self.depots):
            for repeated, times in Counter(place.id for place in places).most_common(1):
                if times > 1:
                    raise InputError(f"{times} {places[0].kind}s have the id {repeated}. Give each its own.")
        self._check_positions()
        self._check_pins()
        self._check_depots()

    @property
    def geographic(self) -> bool:
        return self.coordinates == "geographic"

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """The depots, then the customers, then the yards."""
        return (*self.depots, *self.customers, *self.yards)

    @cached_property
    def depots(self) -> tuple[Depot, ...]:
        return (*([self.depot] if self.depot else []), *self.other_depots)

    @cached_property
    def measures(self) -> tuple[str, ...]:
        """The names of the load vector's entries: demand, volume, and then the stops' further loads."""
        return ("demand", "volume", *dict.fromkeys(measure for stop in self.customers for measure in stop.loads))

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

    def depot_of(self, kind: VehicleType) -> Depot:
        """Where a vehicle of this type loads."""
        return next((depot for depot in self.other_depots if depot.id == kind.depot), None) or self.origin

    @cached_property
    def _answers(self) -> dict[Callable[["Problem"], Any], Any]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_answers"}

    def _check_depots(self) -> None:
        if self.other_depots and self.depot is None:
            raise InputError("There are other depots, but no first one. Give one of them as the depot.")
        known = [depot.id for depot in self.depots]
        named = [(f"Customer {stop.id}", stop.depot) for stop in self.customers if stop.depot]
        for who, depot in [*named, *((f"Vehicle type {kind.name}", kind.depot) for kind in self.fleet)]:
            if known and depot and depot not in known:
                raise InputError(f"{who}: there is no depot {depot}. Choose from {', '.join(known)}, or add it.")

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


def once_for_each_problem(work: Callable[[Problem], Answer]) -> Callable[[Problem], Answer]:
    """A problem never changes, so what is worked out from it is kept with it."""

    def remembered(problem: Problem) -> Answer:
        if work not in problem._answers:
            problem._answers[work] = work(problem)
        return problem._answers[work]

    remembered.__doc__ = work.__doc__
    return remembered
