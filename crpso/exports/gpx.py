"""The plan as GPX 1.1, for a satnav: a route through each vehicle's calls, and a track where it follows streets."""

import re
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from crpso.exports.columns import Row
from crpso.exports.driver_sheet import calls_of, stop_numbers
from crpso.exports.summary import require_geographic, road_credit, title, verdict
from crpso.exports.tables import timetable
from crpso.geocoding.streets import CREDIT, LICENCE_URL
from crpso.model import Plan
from crpso.model.units import format_time
from crpso.solvers import Result

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_DOING = {"depot": "Depot", "reload": "Reload at", "yard": "Park at"}


def render(result: Result) -> bytes:
    return gpx(result.plan)


def gpx(plan: Plan, vehicle: int | None = None) -> bytes:
    """Of one vehicle, or of all. Times are in the descriptions, since GPX's own need a date and a time zone."""
    require_geographic(plan.problem)
    root = Element("gpx", version="1.1", creator="crpso", xmlns="http://www.topografix.com/GPX/1/1")
    about = _texts(SubElement(root, "metadata"), name=title(plan))
    _texts(about, desc=f"{verdict(plan)}. {plan.problem.travel.description}.")
    if road_credit(plan):
        _texts(SubElement(about, "copyright", author=CREDIT.removeprefix("© ")), license=LICENCE_URL)

    placed = (row for row in timetable(plan, vehicle).rows if row["kind"] != "break")
    days = {number: calls_of(list(rows)) for number, rows in groupby(placed, lambda row: row["vehicle"])}
    schedules = [schedule for schedule in plan.schedules if schedule.route.vehicle in days]
    names = {s.route.vehicle: f"Vehicle {s.route.vehicle} {s.vehicle_type.driver}".strip() for s in schedules}
    # Many programs show only waypoints, and the schema wants them first.
    for number, calls in days.items():
        for call in (call for call in calls if call[0]["kind"] == "customer"):
            _call(root, "wpt", call, f"V{number} " * (len(days) > 1))
    for number, calls in days.items():
        route = _texts(SubElement(root, "rte"), name=names[number], number=str(number))
        for call in calls:
            _call(route, "rtept", call)
    for schedule in schedules if road_credit(plan) else ():
        track = _texts(SubElement(root, "trk"), name=names[schedule.route.vehicle])
        segment = SubElement(track, "trkseg")
        for x, y in plan.problem.travel.shape(schedule.places):
            _point(segment, "trkpt", x, y)
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True)


def _call(parent: Element, tag: str, call: list[Row], prefix: str = "") -> None:
    first, places = call[0], [row["place"] for row in call]
    name = f"{stop_numbers(call) or _DOING[first['kind']]} {', '.join(dict.fromkeys(p.label for p in places))}"
    times = (("Arrive", first.get("arrival")), ("Leave", call[-1].get("departure")))
    lines = [f"{label} {format_time(time, True)}" for label, time in times if time is not None]
    lines += [f"Window {row['window']}" for row in call if row.get("window")]
    lines += [f"{heading}: {text}" for place in places for heading, text in place.extra.items() if text]
    point = _point(parent, tag, first["x"], first["y"])
    _texts(point, name=prefix + name, desc="\n".join(dict.fromkeys(lines)), type=first["kind"])


def _point(parent: Element, tag: str, x: float, y: float) -> Element:
    longitude = -180.0 if round(x, 6) >= 180 else x  # the schema's range leaves out 180
    return SubElement(parent, tag, lat=f"{y:.6f}", lon=f"{longitude:.6f}")


def _texts(parent: Element, **texts: str) -> Element:
    for tag, text in texts.items():
        SubElement(parent, tag).text = _NOT_XML.sub("\ufffd", text)
    return parent
