import re

from crpso.model import Route, check
from crpso.views.folium_map import map_html
from crpso.views.route_map import route_map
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
