import re

import pytest
from playwright.sync_api import expect

from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.files import ASSETS
from crpso.solvers import Settings
from crpso.solvers import solve as search
from tests.browser.server import (
    choose_method,
    figure,
    go_to,
    map_frame,
    set_hidden_number,
    set_number,
    settle,
    solve,
    upload,
)

AWKWARD_NAMES = ["<b>Bold</b> & Sons", "{{7*7}} ${1+1} {% x", "L'Atelier `n` \\ </script>", "*Star* :red[x] $5$ 高雄"]
BEST_CURVE = "document.querySelector('.crpso-chart')?.data?.at(-1)"
ITERATION = f"{BEST_CURVE}?.customdata.at(-1)[0]"


@pytest.fixture
def page(visit, server):
    page = visit(server.url)
    settle(page)
    return page


def start_long_run(page):
    choose_method(page, "CRPSO (the paper's)")
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("200")
    set_number(page, "Swarm size", 1000)
    set_number(page, "Iterations", 100_000)
    page.get_by_role("button", name="Solve").click()
    page.wait_for_function(f"{BEST_CURVE}?.customdata.length > 0")


def stop(page):
    page.get_by_role("button", name="Stop").click()
    expect(page.locator(".outcome")).to_contain_text("Stopped with the best plan so far")


def route_lines(page):
    return map_frame(page, "plan-map").locator("path.route").evaluate_all("all => all.map(p => p.getAttribute('d'))")


def test_one_click_gives_a_plan_with_map_curve_and_figures_all_in_sight(page):
    expect(map_frame(page, "plan-map").locator("path.stop")).to_have_count(80)
    solve(page)
    expect(figure(page, "Served")).to_have_text("80 of 80")
    expect(page.locator(".outcome")).to_contain_text("CRPSO + local search")
    for part in (".st-key-plan-map iframe", ".crpso-chart .main-svg >> nth=0", ".figures", ".outcome"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert all(url.startswith("https://tile.openstreetmap.org/") for url in page.blocked)


@pytest.mark.parametrize(("file", "stops", "yards"), [("random.txt", 90, 10), ("city.csv", 80, 6)])
def test_an_uploaded_file_is_solved_live_and_stopped(page, file, stops, yards):
    upload(page, ASSETS / file)
    expect(page.locator(".heading h1")).not_to_contain_text("example")
    drawing = map_frame(page, "plan-map")
    expect(drawing.locator("path.stop")).to_have_count(stops)
    # Marks that a remount, and so a flicker, would wipe out.
    drawing.locator("body").evaluate("body => body.dataset.kept = 'yes'")
    page.locator(".crpso-chart").evaluate("chart => chart.dataset.kept = 'yes'")
    drawing.locator(".leaflet-container").dispatch_event("touchmove")
    zoom = drawing.locator("body").evaluate("() => routeMap.map.zoomIn(1, {animate: false}).getZoom()")

    start_long_run(page)
    expect(drawing.locator("path.route").first).to_be_attached()
    first_routes, reached = route_lines(page), page.evaluate(ITERATION)
    page.wait_for_function(f"{ITERATION} > {reached}")
    for _ in range(600):
        if route_lines(page) != first_routes:
            break
        page.wait_for_timeout(200)
    assert route_lines(page) != first_routes
    stop(page)

    vehicles = int(figure(page, "Vehicles").locator("b").inner_text())
    for symbol in ("path.route", "path.leg", "path.arrows", ".reference", "path.tie"):
        expect(drawing.locator(symbol)).to_have_count(vehicles)
    parked = [int(text.split("/")[0]) for text in drawing.locator(".yard").all_text_contents()]
    assert (len(parked), sum(parked)) == (yards, vehicles)
    assert drawing.locator("body").evaluate("body => [body.dataset.kept, routeMap.map.getZoom()]") == ["yes", zoom]
    expect(page.locator(".crpso-chart")).to_have_attribute("data-kept", "yes")

    drawing.get_by_role("button", name="Reference points").click()
    expect(drawing.locator(".reference")).to_have_count(0)


def test_a_run_survives_a_changed_widget_a_page_switch_and_a_reload_and_its_curve_stays(page):
    start_long_run(page)
    set_number(page, "Cp", 1.5)
    go_to(page, "Runs")
    expect(page.locator(".activity")).to_contain_text("Solving")
    go_to(page, "Plan")
    page.reload()
    expect(page.get_by_role("spinbutton", name="Cp")).to_have_value("1.5")
    stop(page)

    set_number(page, "Iterations", 3)
    solve(page)
    page.wait_for_function(f"{ITERATION} === 3")
    expect(page.locator(".legendtext").filter(has_text="Cp 2, 100,000 iterations, stopped")).to_be_visible()


def test_a_swarm_goes_a_step_at_a_time_under_its_cloud_and_then_on_to_the_same_plan(page):
    choose_method(page, "CRPSO (the paper's)")
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("200")
    set_number(page, "Iterations", 20)
    page.get_by_role("radio", name="Step").click()
    expect(page.get_by_role("button", name="Next")).to_be_disabled()
    page.get_by_role("button", name="Solve").click()
    for iteration in (1, 2, 3):
        page.wait_for_function(f"{ITERATION} === {iteration}")
        page.get_by_role("button", name="Next").click()
    page.wait_for_function(f"{ITERATION} === 4")
    expect(map_frame(page, "plan-map").get_by_role("button", name="Swarm")).to_be_visible()
    expect(page.locator(".crpso-chart .y2title")).to_have_text("Spread")
    expect(page.get_by_text("Iteration 4 ·")).to_be_visible()

    page.get_by_role("radio", name="Full speed").click()
    page.locator(".outcome").wait_for()
    unwatched = search(example(FIRST_EXAMPLE), Settings(method="crpso", iterations=20))
    expect(figure(page, "Distance")).to_have_text(f"{unwatched.plan.distance:,.1f} km")


def test_a_bad_file_or_setting_is_refused_and_the_plan_stays(page, tmp_path):
    set_number(page, "Iterations", 2)
    solve(page)
    distance = figure(page, "Distance").inner_text()
    (tmp_path / "*empty*.csv").write_bytes(b"")
    upload(page, tmp_path / "*empty*.csv")
    expect(page.get_by_role("alert").filter(has_text="*empty*.csv was not loaded")).to_be_visible()
    set_number(page, "Swarm size", 5000)
    expect(page.get_by_text("from 1 to 1,000, not 5000")).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Swarm size")).not_to_have_value("5000")
    expect(figure(page, "Distance")).to_have_text(distance)


def test_names_stay_text_and_unserved_stops_give_their_reason(page, tmp_path):
    loads = [1, 1, 1, 100]
    rows = [f'c{at},"{name}",customer,52.{at + 1},5.{at},{loads[at]},,' for at, name in enumerate(AWKWARD_NAMES)]
    lines = ["id,name,type,lat,lon,demand,vehicles,capacity", "D,Hub,depot,52.0,5.3,,2,10", *rows]
    (tmp_path / "names.csv").write_text("\n".join(lines), encoding="utf-8")
    upload(page, tmp_path / "names.csv")
    expect(figure(page, "Served")).to_have_text("– of 4")
    solve(page)
    expect(page.locator(".listing.alert li")).to_contain_text(f"{AWKWARD_NAMES[3]} Impossible even alone")
    drawing = map_frame(page, "plan-map")
    expect(drawing.locator(".unserved")).to_have_count(1)
    for at, name in enumerate(AWKWARD_NAMES):
        drawing.locator("body").evaluate(f"() => {{ routeMap.stops[{at}].openTooltip() }}")
        expect(drawing.locator(".tip > :first-child").get_by_text(name, exact=True)).to_be_attached()


def test_the_template_is_solved_exactly_and_a_larger_problem_gets_a_bound(page, tmp_path):
    choose_method(page, "Exact")
    set_hidden_number(page, "More", "Time limit (s)", 10)
    solve(page)
    expect(page.locator(".outcome")).to_contain_text(
        re.compile(r"At most [\d.]+% above the best possible · lower bound")
    )

    with page.expect_download() as download:
        page.get_by_role("button", name="Template").click()
    download.value.save_as(tmp_path / "template.csv")
    upload(page, tmp_path / "template.csv")
    expect(figure(page, "Served")).to_have_text("– of 3")
    solve(page)
    expect(page.locator(".outcome")).to_contain_text("Proved optimal")


def test_a_click_on_a_size_of_fleet_takes_its_plan(page, tmp_path):
    rows = [f"{at},customer,{x},{y},1,," for at, (x, y) in enumerate([(10, 0), (0, 10), (-10, 0), (0, -10)])]
    (tmp_path / "star.csv").write_text("\n".join(["id,type,x,y,demand,vehicles,capacity", "D,depot,0,0,,4,4", *rows]))
    upload(page, tmp_path / "star.csv")
    expect(figure(page, "Served")).to_have_text("– of 4")
    page.get_by_role("button", name="How many vehicles?").click()
    points = page.locator(".crpso-chart .subplot.xy .point")
    expect(points).to_have_count(4)
    expect(page.get_by_role("button", name="How many vehicles?")).to_be_visible()
    points.nth(1).hover(force=True)
    points.nth(1).click(force=True)
    expect(figure(page, "Vehicles")).to_have_text("2 of 4")
    expect(figure(page, "Distance")).to_have_text("48.28")


def test_the_fleet_menu_changes_the_problem(page):
    set_hidden_number(page, "Fleet and yards", "Vehicles", 3)
    expect(figure(page, "Vehicles")).to_have_text("– of 3")
    expect(page.locator(".listing.alert")).to_contain_text("the fleet of 3 can take 2,400")


def test_a_time_limit_takes_the_place_of_iterations_even_if_solve_follows_at_once(page):
    set_number(page, "Iterations", 2)
    set_hidden_number(page, "More", "Time limit (s)", 1)
    solve(page)
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("")
