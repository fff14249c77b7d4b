"""The routes in a saved plan. Their figures are for other programs: only the bare routes are read again."""

from dataclasses import dataclass
from typing import Any

from crpso.errors import InputError
from crpso.exports.codec import finite
from crpso.model import Route, Schedule


@dataclass(frozen=True)
class SavedRoute:
    vehicle: int
    stops: tuple[str, ...]
    yard: str | None
    trips: tuple[tuple[str, ...], ...] = ()

    def route(self) -> Route:
        if len(self.trips) > 1 and (sum(self.trips, ()) != self.stops or not all(self.trips)):
            raise InputError(f"the trips of vehicle {self.vehicle} are not its stops in order.")
        return Route(self.vehicle, self.stops, self.yard, tuple(trip[0] for trip in self.trips[1:]))


def schedule_to_dict(schedule: Schedule) -> dict[str, Any]:
    route, rest = schedule.route, schedule.rest
    return {
        "vehicle": int(route.vehicle),
        "stops": list(route.stops),
        "trips": [list(trip) for trip in route.trips],
        "depot": schedule.depot.id,
        "yard": route.yard,
        **_figures(schedule, "distance", "load", "leave", "finish", "cost", "distance_cost", "time_cost"),
        "fixed_cost": float(schedule.vehicle_type.fixed_cost),
        "visits": [_figures(visit, "arrival", "start", "departure", "spare", "load") for visit in schedule.visits],
        "reloads": [
            _figures(trip.reload, "arrival", "start", "end") | _figures(trip, "leave")
            for trip in schedule.trips
            if trip.reload
        ],
        "break": _figures(rest, "start", "end") if rest else None,
    }


def _figures(source: object, *names: str) -> dict[str, float | None]:
    return {name: finite(getattr(source, name)) for name in names}
