"""The drawing that all maps share, on a downloaded page, which needs no server."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

from crpso.geocoding.indexing import indexed
from crpso.model import Customer, Depot, Problem, Route, VehicleType, Yard, check
from crpso.travel import GreatCircles, StraightLines
from crpso.views.folium_map import Tiles, map_html
from crpso.views.map_shapes import Band, Dot, Hint, Hints, Layer, Shading
from crpso.views.route_map import route_map
from tests import street_grid
from tests.exports.samples import on_roads

AWKWARD = "<b>{{7*7}} ${1+1}</script>"
STOPS = {"A": (10, 30), "B": (30, 40), "C": (40, 10), "D": (20, -20), "E": (80, 30), "F": (100, 30), "G": (70, -20)}
TWO_DEPOTS = Problem(
    coordinates="planar",
    travel=StraightLines(),
    depot=Depot(id="West", x=0, y=0),
    other_depots=(Depot(id="East", x=90, y=0),),
    customers=tuple(Customer(id=name, x=x, y=y) for name, (x, y) in STOPS.items()),
    yards=(Yard(id="Y", name=AWKWARD, x=50, y=-30, slots=2),),
    fleet=(VehicleType(count=1, capacity=9, max_trips=2), VehicleType(count=2, capacity=9, depot="East")),
    end="yard",
)
PLAN = check(TWO_DEPOTS, [Route(1, tuple("ABCD"), "Y", reloads=("C",)), Route(2, ("E", "F"), "Y")])
HINTS = Hints("B", [Hint(3, True, AWKWARD), Hint(2, False, "too heavy")])
LISTEN = "() => { window.events = []; routeMap.onEvent = (e) => events.push(e); routeMap.dragging.allow(true) }"


def show(page, scene, tiles=None):
    page.goto("about:blank")
    page.set_content(map_html(scene, tiles))
    page.evaluate("() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
    page.evaluate(LISTEN)


def update(page, scene):
    page.evaluate("scene => routeMap.show(scene)", scene)


def pixel(page, point):
    return page.evaluate("([x, y]) => Object.values(routeMap.map.latLngToContainerPoint([y, x]))", list(point))


def boxes(page, selector):
    corners = "all => all.map(e => e.getBoundingClientRect()).map(r => [r.left, r.top, r.right, r.bottom])"
    return page.locator(selector).filter(visible=True).evaluate_all(corners)


def overlaps(signs):
    """More than a border's width in both directions."""
    pairs = combinations(signs, 2)
    return [(a, b) for a, b in pairs if all(min(a[i + 2], b[i + 2]) - max(a[i], b[i]) > 2 for i in (0, 1))]


def pick_up(page, point):
    x, y = pixel(page, point)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 8, y + 8)


def taken_events(page):
    return [tuple(map(e.get, ("kind", "id", "vehicle", "position", "trip"))) for e in page.evaluate("events.splice(0)")]


def legend(page):
    return page.locator(".legend :is(button, .entry)").filter(visible=True).all_inner_texts()


def test_depots_trips_and_yards_are_named_and_the_legend_lists_only_what_is_drawn(page):
    cloud = np.array([[[10.0, 10.0], [80.0, 10.0]], [[12.0, 14.0], [70.0, 5.0]]])
    # One point is on a depot, one on the yard, and one on that point.
    points = {1: (0, 0), 2: (50, -30), 3: (50, -30)}
    show(page, route_map(TWO_DEPOTS, PLAN, reference_points=points, cloud=cloud, marked=["A"], marked_as="Pinned"))
    assert set(legend(page)) == {
        "Depot", "Yards", "Stops", "Unserved", "Routes", "Later trips", "Back to depot", "Leg to yard",
        "Reference points", "Point's route", "Swarm", "Pinned",
    }  # fmt: skip
    assert page.locator(".site-name").filter(visible=True).all_inner_texts() == ["West", "East", AWKWARD]
    assert sorted(page.locator(".number").all_inner_texts()) == ["1", "1·2", "2"]
    expect(page.locator(".yard .parked > *")).to_have_count(2)
    assert overlaps(boxes(page, ".depot, .yard, .reference, .number, .site-name")) == []
    painted = "([x, y]) => document.querySelector('canvas.cloud').getContext('2d').getImageData(x, y, 1, 1).data[3]"
    assert page.evaluate(painted, pixel(page, (70, 5))) > page.evaluate(painted, pixel(page, (70, 15))) == 0

    update(page, route_map(TWO_DEPOTS, PLAN, shading=Shading("On time", [Band("Seldom", "#123456", ["B", "E"])])))
    expect(page.locator('path.stop[fill="#123456"]')).to_have_count(2)
    assert {"On time", "Seldom"} <= set(legend(page))
    update(page, route_map(TWO_DEPOTS))
    assert legend(page) == ["Depot", "Yards", "Stops"]


def test_a_dropped_stop_names_its_vehicle_trip_and_position_among_the_other_stops(page):
    show(page, route_map(TWO_DEPOTS, PLAN))
    centre = page.evaluate("routeMap.map.getCenter()")
    for stop, onto, target in [
        ("B", (90, 30), (2, 1, 0)),  # between E and F
        ("A", (30, -5), (1, 2, 1)),  # between C and D, on its own vehicle's second trip
        ("G", (22.5, 30), (1, 2, 0)),  # unserved, onto the way back from B
        ("G", (20, 5), (1, 2, 1)),  # and onto the way out to C
        ("B", (20, 35), None),  # where it is
        ("B", (60, 20), None),  # far from any route
    ]:
        pick_up(page, STOPS[stop])
        page.mouse.move(*pixel(page, onto), steps=2)
        page.mouse.up()
        assert taken_events(page) == [
            ("hold", stop, None, None, None),
            *[("drop", stop, *(target or ()))] * bool(target),
        ]
    assert page.evaluate("routeMap.map.getCenter()") == centre

    pick_up(page, STOPS["B"])
    page.mouse.move(*pixel(page, (90, 30)))
    page.keyboard.press("Escape")
    page.mouse.up()
    page.mouse.click(*pixel(page, STOPS["E"]))
    assert [event[:2] for event in taken_events(page)] == [("hold", "B"), ("stop", "E")]


def test_hints_that_arrive_during_a_drag_fade_who_refuses_and_take_the_drop(page):
    show(page, route_map(TWO_DEPOTS, PLAN, zoom_to_highlight=True))
    zoom = page.evaluate("routeMap.map.getZoom()")
    pick_up(page, STOPS["B"])
    update(page, route_map(TWO_DEPOTS, PLAN, hints=HINTS, highlight=1, zoom_to_highlight=True))
    expect(page.locator(".hint > :last-child")).to_have_text([AWKWARD, "too heavy"])
    expect(page.locator('path.route[stroke-opacity="0.16"]')).to_have_count(1)
    assert page.evaluate("routeMap.map.getZoom()") == zoom
    left, top, *_ = boxes(page, ".hint")[0]
    page.mouse.move(left + 20, top + 8)
    page.mouse.up()
    assert taken_events(page)[1:] == [("drop", "B", 3, None, None)]
    page.locator(".hint").last.click()
    assert taken_events(page) == [("drop", "B", 2, None, None)]


def test_a_leg_that_bends_along_its_streets_is_one_position(page):
    plan = on_roads().plan
    scene = route_map(plan.problem, plan)
    show(page, scene)
    line = scene["routes"][0]["trips"][0]["line"]
    pick_up(page, line[-1])
    page.mouse.move(*pixel(page, np.mean(line[-4:-2] if line[-2] == line[-3] else line[-3:-1], axis=0).tolist()))
    page.mouse.up()
    assert taken_events(page)[-1] == ("drop", "B", 1, 0, 0)
    expect(page.get_by_role("link", name="OpenStreetMap")).to_have_count(1)


def test_the_view_follows_the_chosen_vehicle_and_the_focus_and_a_dot_can_be_clicked(page):
    def in_sight():
        return page.evaluate(
            "routeMap.scene.stops.filter(([x, y]) => routeMap.map.getBounds().contains([y, x])).length"
        )

    show(page, route_map(TWO_DEPOTS, PLAN, zoom_to_highlight=True))
    centre = page.evaluate("routeMap.map.getCenter().lng")
    update(page, route_map(TWO_DEPOTS, PLAN, highlight=2, zoom_to_highlight=True))
    assert (round(centre, -1), round(page.evaluate("routeMap.map.getCenter().lng") / 5) * 5) == (50, 75)
    choices = Layer("Suggestions", [Dot((9, 29), "#123456", 7, AWKWARD, id="first")])
    update(page, route_map(TWO_DEPOTS, layers=[choices], focus=[(8, 28), (12, 32)]))
    assert in_sight() == 1
    page.locator(".dot").click()
    assert taken_events(page)[0][:2] == ("dot", "first")
    update(page, route_map(TWO_DEPOTS))
    assert in_sight() == len(STOPS)


def large_plan(stops=900, vehicles=90, yards=100):
    """Each route serves the stops of one cell of a grid."""
    random = np.random.default_rng(0)
    cells = np.array([divmod(vehicle, 9) for vehicle in range(vehicles)]) * 10.0
    points = np.repeat(cells, stops // vehicles, axis=0) + random.uniform(0, 10, (stops, 2))
    problem = replace(
        TWO_DEPOTS,
        other_depots=(),
        customers=tuple(Customer(id=str(at), x=x, y=y) for at, (x, y) in enumerate(points.tolist())),
        yards=tuple(
            Yard(id=f"Y{at}", x=x, y=y, slots=1) for at, (x, y) in enumerate(random.uniform(0, 95, (yards, 2)))
        ),
        fleet=(VehicleType(count=vehicles, capacity=1),),
    )
    ids = np.arange(stops).astype(str).reshape(vehicles, -1).tolist()
    return check(problem, [Route(at + 1, own, f"Y{at}") for at, own in enumerate(ids)])


@pytest.mark.parametrize("size", [(500, 404), (780, 560)])
def test_every_route_of_900_stops_shows_its_number_clear_of_other_signs(visit, size):
    page, plan = visit(viewport={"width": size[0], "height": size[1]}), large_plan()
    show(page, route_map(plan.problem, plan))
    numbers, yards = boxes(page, ".number"), boxes(page, ".yard")
    assert len(numbers) == 90
    assert len(overlaps(numbers + yards)) == len(overlaps(yards))


def test_streets_stand_in_for_tiles_that_do_not_load_with_their_credit_linked(page, tmp_path):
    indexed(street_grid.write_map(tmp_path / "town.osm", addresses=True))
    stops = tuple(Customer(id=str(at), **street_grid.at(at, at)) for at in (2, 9))
    scene = route_map(Problem(coordinates="geographic", travel=GreatCircles(), customers=stops))
    show(page, scene)
    assert legend(page) == ["Stops", "Streets"]
    licence = "https://www.openstreetmap.org/copyright"
    expect(page.get_by_role("link", name="OpenStreetMap")).to_have_attribute("href", licence)

    tile = "data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="
    show(page, scene, Tiles(tile, f'<a href="https://tiles.example/terms" onclick="x()">Our tiles</a> {AWKWARD}'))
    expect(page.locator(".leaflet-control-attribution")).to_have_text(f"Our tiles {AWKWARD}")
    expect(page.get_by_role("link", name="Our tiles")).to_have_attribute("href", "https://tiles.example/terms")
    assert legend(page) == ["Stops"]
