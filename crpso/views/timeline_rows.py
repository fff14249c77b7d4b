"""What a vehicle does when, as rows of bars: one row for its day and, if it is opened, one for each call."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crpso.model import Place, Schedule, Visit
from crpso.model.schedule import TOLERANCE
from crpso.model.units import format_duration
from crpso.views.punctuality import band_of, chance_text


class Bar(NamedTuple):
    kind: str
    start: float
    end: float
    about: str
    stop: str | None = None
    remark: str = ""


class Row(NamedTuple):
    """`stops` are those of a call's row. The `note` stands at the row's right."""

    label: str
    vehicle: int
    bars: Sequence[Bar]
    note: str = ""
    stops: Sequence[str] = ()


@dataclass(frozen=True)
class Marks:
    """What is known of the plan beyond its schedules. A long wait is named by its vehicle and its start."""

    clock: bool
    late: Collection[str | None]
    long_waits: Collection[tuple[int, float]]
    on_time: Mapping[str, float]


def call_rows(schedule: Schedule, marks: Marks) -> list[Row]:
    """A row for each call, each reload and the route's end."""
    vehicle, rows, left = schedule.route.vehicle, [], schedule.leave

    def way_to(place: Place, arrival: float, start: float, stop: str | None = None) -> list[Bar]:
        return [Bar("Driving", left, arrival, f"to {place.label}", stop), wait_at(place, arrival, start, stop)]

    def wait_at(place: Place, start: float, end: float, stop: str | None = None) -> Bar:
        kind = "Long wait" if (vehicle, start) in marks.long_waits else "Waiting"
        return Bar(kind, start, end, f"at {place.label}", stop)

    trips = {trip.visits[0].customer.id: trip for trip in schedule.trips}
    for call in schedule.calls:
        trip = trips.get(call[0].customer.id)
        if trip and (reload := trip.reload):
            depot = schedule.depot
            loading = Bar("Reload", reload.start, reload.end, f"at {depot.label}")
            bars = [*way_to(depot, reload.arrival, reload.start), loading, wait_at(depot, reload.end, trip.leave)]
            rows.append(Row(f"Reload at {depot.label}", vehicle, bars))
            left = trip.leave
        bars = []
        for visit in call:
            stop = visit.customer
            bars += [Bar("Window", *window, f"of {stop.label}", stop.id) for window in stop.windows]
            bars += [*way_to(stop, visit.arrival, visit.start, stop.id), _service(visit, marks)]
            left = visit.departure
        label = call[0].customer.label if len(call) == 1 else f"{len(call)} orders: {call[0].customer.label}"
        rows.append(Row(label, vehicle, bars, _remarks(call, marks)[0], [visit.customer.id for visit in call]))
    if schedule.end:
        rows.append(Row(schedule.end.label, vehicle, way_to(schedule.end, schedule.arrival, schedule.finish)))
    return list(_with_break(rows, schedule))


def day_row(schedule: Schedule, calls: Sequence[Row], marks: Marks) -> Row:
    bars = [bar for row in calls for bar in row.bars if bar.kind != "Window"]
    if marks.on_time:
        note = "worst stop" + _remarks(schedule.visits, marks)[0].removeprefix("on time")
    elif math.isfinite(schedule.shift):
        shift = round(schedule.finish) - round(schedule.leave) if marks.clock else round(schedule.shift, 1)
        note = format_duration(shift, marks.clock)
    else:
        note = "no road"
    return Row(f"Vehicle {schedule.route.vehicle}", schedule.route.vehicle, bars, note)


def _service(visit: Visit, marks: Marks) -> Bar:
    stop = visit.customer
    kind = "Late" if stop.id in marks.late else "Service"
    if stop.id in marks.on_time:
        kind = f"On time {band_of(marks.on_time[stop.id])}"
    remark = ", ".join(filter(None, _remarks([visit], marks)))
    return Bar(kind, visit.start, visit.departure, f"at {stop.label}", stop.id, remark)


def _remarks(visits: Sequence[Visit], marks: Marks) -> list[str]:
    """The worst chance of being on time, where that is known, and the least time to spare."""
    spare = min(visit.spare for visit in visits)
    length = format_duration(round(abs(spare), 1), marks.clock) if math.isfinite(spare) else ""
    remarks = [length and f"{length} {'late' if spare < -TOLERANCE else 'to spare'}"]
    return [chance_text(min(marks.on_time[v.customer.id] for v in visits)), *remarks] if marks.on_time else remarks


def _with_break(rows: Sequence[Row], schedule: Schedule) -> Iterator[Row]:
    """The break lies over the drive or the wait in which it is taken."""
    rest = schedule.rest
    for row in rows:
        if rest and max(bar.end for bar in row.bars if bar.kind != "Window") >= rest.end - TOLERANCE:
            yield row._replace(bars=[*row.bars, Bar("Break", rest.start, rest.end, "of the driver")])
            rest = None
        else:
            yield row
