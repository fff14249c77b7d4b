import re

from crpso.model import Route, check
from crpso.views.folium_map import map_html
from crpso.views.palette import route_colour
from crpso.views.route_map import route_map
from tests.exports.samples import full_day
from tests.samples import four_customers

EAST = Route(1, ("A", "B"), "East")


def test_a_route_runs_from_the_depot_and_its_leg_to_the_yard_is_apart():
    problem = four_customers()
    scene = route_map(problem, check(problem, [EAST]))
    (route,) = scene["routes"]
    assert route["trips"] == [{"count": 2, "line": [[0, 0], [3, 4], [6, 8]], "lastLeg": [[6, 8], [9, 12]]}]
    assert scene["yards"][route["yard"]]["id"] == "East"
    assert [scene["stops"][index][2] for index, _ in scene["unserved"]] == ["C", "D"]
    assert scene["warning"] == ""


def test_an_open_route_has_no_last_leg():
    problem = four_customers(end="open", yards=())
    assert route_map(problem, check(problem, [Route(1, ("A",))]))["routes"][0]["trips"][0]["lastLeg"] == []


def test_a_plan_that_breaks_a_rule_is_marked():
    problem = four_customers()
    plan = check(problem, [Route(1, ("B", "A"), "East")])
    assert route_map(problem, plan)["warning"] == "This plan breaks 1 rule"


def test_an_incomplete_problem_is_drawn():
    scene = route_map(four_customers(depot=None, fleet=(), yards=()))
    assert (scene["depots"], len(scene["stops"])) == ([], 4)


def test_the_whole_page_links_to_nothing_outside_itself():
    links = re.findall(r'<(?:script|link)[^>]* (?:src|href)="([a-z]+):', map_html(route_map(four_customers())))
    assert set(links) == {"data"}


def test_each_trip_leaves_its_vehicles_own_depot_and_comes_back_to_reload():
    plan = full_day().plan
    scene = route_map(plan.problem, plan)
    cold_store, shop, florist = [5.2, 52.0], [5.0, 52.05], [5.1, 52.09]
    assert [depot["name"] for depot in scene["depots"]] == ["Hub", "Cold store"]
    assert scene["routes"][0]["trips"] == [
        {"count": 2, "line": [cold_store, shop, shop], "lastLeg": [shop, cold_store]},
        {"count": 1, "line": [cold_store, florist], "lastLeg": [florist, cold_store]},
    ]


def test_a_stops_tooltip_tells_only_the_rules_that_it_uses():
    details = {stop[2]: stop[4].splitlines() for stop in route_map(full_day().plan.problem)["stops"]}
    assert details["C"] == ["Load 80 kg · any time"]
    assert details["B"][1:] == ["Loads: 3 pallets", "Goods ready: 10:00"]
    assert "Skills: chilled" in details["A1"]


def test_a_given_colour_goes_to_the_route_its_point_and_its_cloud():
    problem, cloud = four_customers(), [[[1.0, 2.0], [3.0, 4.0]], [[5.0, 6.0], [7.0, 8.0]]]
    plan = check(problem, [EAST])
    scene = route_map(problem, plan, colours={1: "#123456"}, reference_points={1: (0, 0)}, cloud=cloud)
    assert {scene[part][0]["colour"] for part in ("routes", "references", "cloud")} == {"#123456"}
    assert scene["cloud"][1] == {"colour": route_colour(2), "points": [[3, 4], [7, 8]]}
