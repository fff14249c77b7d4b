"""Requests to VROOM and GraphHopper, nested JSON, KML and GPX. All are made up."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso import InputError, read
from tests.readers.files import noted, read_text
from tests.readers.test_workbooks import zipped

HOME, AWAY = [4.83, 45.75], [4.9, 45.8]
VROOM = {
    "vehicles": [
        {
            "id": 1, "start": HOME, "end": HOME, "capacity": [20, 5], "skills": [7], "time_window": [25200, 61200],
            "breaks": [{"id": 1, "time_windows": [[43200, 46800]], "service": 1800}], "speed_factor": 0.8,
            "costs": {"fixed": 50, "per_hour": 30, "per_km": 2}, "max_tasks": 9, "max_distance": 80000,
        },
        {"id": 2, "start": AWAY, "end": AWAY, "capacity": [30, 6], "max_travel_time": 9000, "steps": [{"type": "end"}]},
    ],
    "jobs": [
        {
            "id": 11, "description": "Bakery", "location": [4.85, 45.76], "service": 300, "setup": 60,
            "delivery": [4, 2], "skills": [7], "priority": 50, "time_windows": [[50400, 54000], [28800, 36000]],
        },
        {"id": 12, "location": [4.87, 45.74], "pickup": [3, 0]},
    ],
}  # fmt: skip


def address(name, lon, lat):
    return {"location_id": name, "lon": lon, "lat": lat}


GRAPHHOPPER = {
    "objectives": [{"type": "min", "value": "vehicles"}, {"type": "min-max", "value": "completion_time"}],
    "vehicles": [
        {
            "vehicle_id": "a", "type_id": "van", "start_address": address("base", *HOME), "earliest_start": 25200,
            "latest_end": 61200, "break": {"earliest": 43200, "latest": 46800, "duration": 1800}, "skills": ["7"],
            "max_jobs": 9, "max_distance": 80000,
        },
        {"vehicle_id": "b", "type_id": "big", "start_address": address("far", *AWAY), "max_driving_time": 9000},
    ],
    "vehicle_types": [
        {
            "type_id": "van", "capacity": [20, 5], "speed_factor": 0.8, "cost_per_activation": 50,
            "cost_per_meter": 0.002, "cost_per_second": 30 / 3600,
        },
        {"type_id": "big", "capacity": [30, 6]},
    ],
    "services": [
        {
            "id": "11", "name": "Bakery", "address": address("x", 4.85, 45.76), "duration": 300, "preparation_time": 60,
            "size": [4, 2], "required_skills": ["7"], "priority": 1,
            "time_windows": [{"earliest": 28800, "latest": 36000}, {"earliest": 50400, "latest": 54000}],
        },
        {"id": "12", "type": "pickup", "address": address("y", 4.87, 45.74), "size": [3, 0]},
    ],
    "relations": [{"type": "in_same_route", "ids": ["11", "12"]}],
}  # fmt: skip


def read_json(document, **options):
    return read_text(json.dumps(document), **options)


def with_vehicles(*changes):
    return VROOM | {"vehicles": [{"id": n, "capacity": [9, 9], **change} for n, change in enumerate(changes)]}


@pytest.mark.parametrize(
    ("request_", "unplanned"),
    [(VROOM, ["vehicles.max_travel_time", "vehicles.steps"]), (GRAPHHOPPER, ["relations", "max_driving_time"])],
)
def test_a_request_keeps_every_rule_that_is_planned_and_names_the_rest(request_, unplanned):
    problem = read_json(request_)
    (bakery, other), (van, big) = problem.customers, problem.fleet
    assert (bakery.id, bakery.name, bakery.x, bakery.y, bakery.service) == ("11", "Bakery", 4.85, 45.76, 6)
    assert (bakery.demand, bakery.loads, bakery.skills) == (4, {"load 2": 2}, {"7"})
    assert bakery.windows == ((480, 600), (840, 900)) and bakery.priority > other.priority == 0
    assert (other.demand, other.pickup, other.windows) == (0, 3, ())
    assert (van.capacity, van.loads, van.skills, van.speed_factor) == (20, {"load 2": 5}, {"7"}, 0.8)
    assert (van.earliest_start, van.latest_end, van.max_stops, van.max_distance) == (420, 1020, 9, 80)
    assert (van.break_minutes, van.break_from, van.break_until) == (30, 720, 780)
    assert (van.fixed_cost, van.cost_per_km, van.cost_per_hour) == pytest.approx((50, 2, 30))
    assert [[depot.x, depot.y] for depot in map(problem.depot_of, (van, big))] == [HOME, AWAY]
    assert (problem.end, problem.missing) == ("depot", {})
    assert problem.aim == ("vehicles" if request_ is GRAPHHOPPER else "cost")
    assert noted(problem, "not planned", *unplanned)


def test_allowed_vehicles_become_skills():
    first, second = GRAPHHOPPER["services"]
    problem = read_json(GRAPHHOPPER | {"services": [first, second | {"disallowed_vehicles": ["a"]}]})
    assert [problem.customers[1].skills <= kind.skills for kind in problem.vehicles] == [False, True]


def test_where_vehicles_end():
    assert read_json(with_vehicles({"start": HOME})).end == "open"
    assert read_json(with_vehicles({"start": HOME}), end="depot").end == "depot"
    parked = read_json(with_vehicles(*[{"start": HOME, "end": AWAY}] * 2))
    assert (parked.end, [([yard.x, yard.y], yard.slots) for yard in parked.yards]) == ("yard", [(AWAY, 2)])
    assert noted(read_json(with_vehicles({"start": HOME}, {"start": HOME, "end": HOME})), "no end")


def test_timestamps_count_from_their_first_day():
    day = 20_000 * 86_400
    job = {"id": 1, "location": AWAY, "time_windows": [[day + 28800, day + 90000]]}
    problem = read_json(with_vehicles({"start": HOME, "time_window": [day + 3600, day + 99000]}) | {"jobs": [job]})
    assert (problem.customers[0].windows, problem.fleet[0].earliest_start) == (((480, 1500),), 60)
    assert noted(problem, "UTC")


def test_a_requests_own_matrices_need_no_positions():
    matrices = {"durations": [[0, 600, 60], [660, 0, None], [120, 180, 0]], "distances": [[0, 5000, 900]] * 3}
    jobs = [{"id": 1, "location_index": 0, "service": 120}, {"id": 2, "location_index": 1}]
    problem = read_json(with_vehicles({"start_index": 2}) | {"jobs": jobs, "matrices": {"car": matrices}})
    km, minutes = problem.travel.table(problem.places, problem.places)
    assert minutes.tolist() == [[0, 2, 3], [1, 0, 10], [math.inf, 11, 0]] and km[1, 2] == 5
    assert problem.customers[0].service == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"shipments": [{"pickup": {}, "delivery": {}}]}, "own pickup address"),
        ({"jobs": [{"id": 1, "location": AWAY, "service": "long"}]}, r"jobs\[0\]\.service must be a number"),
        ({"jobs": [{"id": 1, "location_index": 3}]}, "“1” has no position"),
        ({"jobs": [{"id": 1, "location": AWAY}] * 2}, "the id “1”"),
    ],
)
def test_a_bad_request_is_refused_with_its_place(change, words):
    with pytest.raises(InputError, match=words):
        read_json(VROOM | change)


def damaged(value, random):
    """With one part, at any depth, replaced."""
    if isinstance(value, dict | list) and value and random.random() < 0.85:
        copy, key = value.copy(), random.choice(list(value) if isinstance(value, dict) else range(len(value)))
        copy[key] = damaged(value[key], random)
        return copy
    return random.choice([None, -1, 0, 1e300, 10**400, math.nan, "", "x", True, [], [[]], [None], {}, {"a": {}}])


@settings(max_examples=200)
@given(st.sampled_from([VROOM, GRAPHHOPPER]), st.randoms(use_true_random=True))
def test_a_damaged_request_gives_a_problem_or_our_own_error(request_, random):
    try:
        assert read_json(damaged(request_, random)).customers
    except InputError as error:
        assert str(error).endswith(".")


STOPS = [{"id": "A", "lat": 52.11, "lon": 5.12, "demand": 4}, {"id": "B", "lat": 52.12, "lon": 5.14, "demand": 3}]


@pytest.mark.parametrize(
    "document",
    [
        {"data": {"day": {"orders": STOPS}}},
        {"regions": [{"name": "North", "stops": STOPS[:1]}, {"name": "South", "stops": STOPS[1:]}]},
        {"stops": {stop["id"]: {key: stop[key] for key in ("lat", "lon", "demand")} for stop in STOPS}},
        {key: [stop[key] for stop in STOPS] for key in STOPS[0]},
        {key: {str(row): stop[key] for row, stop in enumerate(STOPS)} for key in STOPS[0]},
        [{"id": s["id"], "demand": s["demand"], "location": [s["lon"], s["lat"]]} for s in STOPS],
        [{"id": s["id"], "demand": s["demand"], "latlng": [s["lat"], s["lon"]]} for s in STOPS],
        [
            {"id": s["id"], "demand": s["demand"], "geo": {"type": "Point", "coordinates": [s["lon"], s["lat"]]}}
            for s in STOPS
        ],
        {
            "features": [
                {"attributes": {"id": s["id"], "demand": s["demand"]}, "geometry": {"x": s["lon"], "y": s["lat"]}}
                for s in STOPS
            ]
        },
    ],
)
def test_stops_are_found_wherever_they_are_nested(document):
    stops = [(stop.id, stop.x, stop.y, stop.demand) for stop in read_json(document).customers]
    assert stops == [("A", 5.12, 52.11, 4), ("B", 5.14, 52.12, 3)]


def test_a_pair_that_cannot_start_with_its_longitude_does_not():
    assert [stop.x for stop in read_json([{"id": "A", "coordinates": [35.68, 139.76]}]).customers] == [139.76]


@pytest.mark.parametrize("depot", [{"name": "Store", "location": {"lat": 52.1, "lng": 5.1}}, [5.1, 52.1]])
@pytest.mark.parametrize(
    "fleet",
    [
        {"vehicles": [{"name": "Van", "count": 2, "capacity": 9}]},
        {"fleet": {"count": 2, "capacity": 9}},
        {"num_vehicles": 2, "vehicle_capacity": 9},
    ],
)
def test_the_depot_and_the_fleet_may_stand_beside_the_stops(depot, fleet):
    problem = read_json({"depot": depot, "stops": STOPS, "avoid_tolls": True, **fleet})
    assert (problem.depot.x, problem.depot.y, [kind.capacity for kind in problem.vehicles]) == (5.1, 52.1, [9, 9])
    assert noted(problem, "not used", "avoid_tolls")


KML = """<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>Monday</name>
<Placemark><name>Café</name><description><![CDATA[Ring <b>twice</b>]]></description><ExtendedData><SchemaData>
<SimpleData name="demand">4</SimpleData><SimpleData name="lat">1</SimpleData></SchemaData></ExtendedData>
<Point><coordinates> 5.12,52.11,0 </coordinates></Point></Placemark>
<Placemark><LineString><coordinates>5,52 6,53</coordinates></LineString></Placemark></Folder></kml>"""
GPX = '<gpx xmlns="http://www.topografix.com/GPX/1/1">{}</gpx>'
POINT = '<{0} lat="52.11" lon="5.12"><name>Café</name><time>2026-03-02T08:00:00Z</time></{0}>'


@pytest.mark.parametrize("content", [KML.encode(), zipped({"doc.kml": KML})], ids=["kml", "kmz"])
def test_placemarks(content):
    problem = read(content)
    assert [(stop.name, stop.x, stop.y, stop.demand) for stop in problem.customers] == [("Café", 5.12, 52.11, 4)]
    assert problem.customers[0].extra["description"] == "Ring twice"
    assert noted(problem, "placemarks were left out: 2")


@pytest.mark.parametrize("points", [POINT.format("wpt"), f"<rte>{POINT.format('rtept')}</rte>"])
def test_waypoints(points):
    (stop,) = read_text(GPX.format(points)).customers
    assert (stop.name, stop.x, stop.y, stop.windows) == ("Café", 5.12, 52.11, ())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GPX.format(f"<trk><trkseg>{POINT.format('trkpt')}</trkseg></trk>"), "recorded track"),
        (KML[:-20], "damaged at line 5"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
    ],
)
def test_a_map_file_without_usable_points_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_text(text)
