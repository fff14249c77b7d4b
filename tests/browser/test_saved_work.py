"""A planner's day: solve, change, pin, solve again, hand the plan out, and find it again after a restart."""

import csv
import json
import re
from itertools import groupby

import openpyxl
from playwright.sync_api import expect

from crpso import exports
from crpso.dashboard.files import ASSETS
from tests.browser.server import figure, go_to, map_frame, set_hidden_number, set_number, settle, solve, upload
from tests.exports.samples import AWKWARD_NAMES, awkward, full_day

STOPS = """id,name,type,lat,lon,demand,slots,capacity,vehicles,Address
D,Hub,depot,52.0,5.0,,,4,3,
A,=1+1,customer,52.02,5.05,1,,,,1 Made-up Lane
B,Bakery,customer,52.03,5.08,1,,,,2 Made-up Lane
C,Chemist,customer,52.01,5.11,1,,,,3 Made-up Lane
E,Florist,customer,52.02,4.95,1,,,,4 Made-up Lane
F,Grocer,customer,52.03,4.92,1,,,,5 Made-up Lane
G,Hotel,customer,52.01,4.89,1,,,,6 Made-up Lane
East,East yard,yard,52.0,5.14,,2,,,
West,West yard,yard,52.0,4.86,,2,,,
"""
NOTE_THE_NEXT_RUN = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    const note = () => { window.ranAgain ||= app.dataset.testScriptState === "running"; };
    new MutationObserver(note).observe(app, {attributeFilter: ["data-test-script-state"]});
}"""


def download(page, label, folder):
    settle(page)
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def choose(page, label, text):
    box = page.get_by_role("combobox", name=label)
    box.click()
    box.fill(text)
    page.get_by_role("option", name=text).click()
    settle(page)


def routes_in(rows):
    stops = [row for row in rows if row["Type"] == "customer"]
    return {int(number): [row["Id"] for row in own] for number, own in groupby(stops, lambda row: row["Vehicle"])}


def test_a_changed_plan_is_handed_out_and_outlives_the_server(visit, server, tmp_path):
    page = visit(server.url)
    (tmp_path / "Monday.csv").write_text(STOPS)
    upload(page, tmp_path / "Monday.csv")
    expect(figure(page, "Served")).to_have_text("– of 6")
    set_number(page, "Iterations", 2)
    solve(page)

    go_to(page, "Routes")
    first = exports.load(download(page, "Plan file", tmp_path)).plan
    west = next(route.vehicle for route in first.routes if route.yard == "West")
    choose(page, "Stop", "=1+1")
    choose(page, "To vehicle", f"Vehicle {west}")
    expect(page.get_by_text("would break no rule")).to_be_visible()
    page.get_by_role("button", name="Move", exact=True).click()
    expect(page.get_by_role("button", name="Undo")).to_be_visible()
    page.get_by_role("tab", name="Pin").click()
    page.get_by_role("button", name=f"Pin route {west}").click()
    page.get_by_role("button", name="Solve the rest again").click()
    expect(page.get_by_text("Searched again around the pins.")).to_be_visible()

    plan = exports.load(download(page, "Plan file", tmp_path)).plan
    routes = {route.vehicle: list(route.stops) for route in plan.routes}
    assert sorted(routes[west]) == ["A", "E", "F", "G"]
    assert (plan.violations, plan.served) == ((), 6)
    assert plan.distance > first.distance

    titles, *cells = openpyxl.load_workbook(download(page, "Workbook", tmp_path))["Timetable"].values
    lines = download(page, "CSV", tmp_path).read_text("utf-8-sig").splitlines()
    features = json.loads(download(page, "GeoJSON", tmp_path).read_bytes())["features"]
    for rows, name in (
        ([dict(zip(titles, row, strict=True)) for row in cells], "=1+1"),
        (list(csv.DictReader(lines)), "'=1+1"),
        ([feature["properties"] for feature in features], "=1+1"),
    ):
        assert routes_in(rows) == routes
        assert [(row["Name"], row["Address"]) for row in rows if row.get("Id") == "A"] == [(name, "1 Made-up Lane")]

    page.get_by_role("button", name="For phones").click()
    own = download(page, "Their page", tmp_path).read_text()
    assert own.count("Made-up Lane") == len(routes[min(routes)])
    page.keyboard.press("Escape")

    sheets = visit(download(page, "Driver sheets", tmp_path).as_uri(), offline=True)
    expect(sheets.frame_locator("iframe").locator("path.route")).to_have_count(len(routes))
    for vehicle, stops in routes.items():
        names = [plan.problem.customer_by_id[stop].name for stop in stops]
        expect(sheets.locator(f"#vehicle-{vehicle} .customer .place > b")).to_have_text(names)

    page.get_by_role("button", name="Your work").click()  # which also writes it
    expect(page.get_by_text("until 30 days after your last visit")).to_be_visible()
    page.keyboard.press("Escape")
    settle(page)
    server.process.kill()
    server.process.wait()
    expect(page.get_by_role("button", name="Plan file")).to_be_disabled()
    # The old buttons wake as soon as the tab reconnects, but only the new server's own can be answered.
    page.evaluate(NOTE_THE_NEXT_RUN)
    server.start()
    page.wait_for_function("window.ranAgain")
    assert exports.load(download(page, "Plan file", tmp_path)).plan == plan
    expect(page.get_by_role("button", name="Undo")).to_be_visible()

    page.goto(f"{server.url}/runs")
    expect(page.get_by_role("heading", name="2 saved runs")).to_be_visible()
    expect(page.get_by_text("it was changed after its first search")).to_be_visible()
    expect(map_frame(page, "runs-map").locator("path.route")).to_have_count(len(routes))
    page.locator(".st-key-runs-open button:visible").click()
    page.locator(".outcome").wait_for()
    go_to(page, "Routes")
    assert exports.load(download(page, "Plan file", tmp_path)).plan == plan


def test_a_search_outlives_sigterm_and_replaced_work_comes_back_until_it_is_cleared(visit, server, tmp_path):
    page = visit(server.url)
    (tmp_path / "Tuesday.csv").write_text(STOPS)
    upload(page, tmp_path / "Tuesday.csv")
    expect(figure(page, "Served")).to_have_text("– of 6")
    set_hidden_number(page, "More", "Time limit (s)", 600)
    page.get_by_role("button", name="Solve").click()
    expect(page.get_by_text(re.compile(r"Iteration \d"))).to_be_visible()
    page.goto("about:blank")
    server.restart()
    assert "Traceback" not in server.log.read_text()
    page.goto(server.url)
    expect(page.locator(".outcome")).to_contain_text("Stopped")

    upload(page, ASSETS / "template.csv")
    expect(page.get_by_text("Your work on Tuesday is kept")).to_be_visible()
    page.get_by_role("button", name="Your work").click()
    page.get_by_role("button", name="Bring back").click()
    expect(figure(page, "Served")).to_have_text("6 of 6")
    settle(page)
    page.get_by_role("button", name="Your work").click()
    page.get_by_text("Clear my work").click()
    page.get_by_role("button", name="Yes, clear it").click()
    expect(figure(page, "Served")).to_have_text("– of 80")


def test_a_drivers_page_fits_a_phone_and_remembers_its_ticks(visit, tmp_path):
    (tmp_path / "driver.html").write_bytes(exports.export_for_driver(full_day(), 1, ".html"))
    page = visit((tmp_path / "driver.html").as_uri(), viewport={"width": 390, "height": 844}, offline=True)
    edges = page.locator("td:visible, nav a, input").evaluate_all(
        "all => all.map(e => e.getBoundingClientRect().right)"
    )
    assert max(edges) <= page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.get_by_role("link", name="Call").bounding_box()["height"] >= 44
    page.get_by_label("Done: Bakery").check()
    page.reload()
    expect(page.locator("input:checked")).to_have_accessible_name("Done: Bakery")


def test_the_html_file_asks_for_nothing_keeps_names_as_text_and_prints_one_drivers_sheet(page, tmp_path):
    exports.save(awkward(), tmp_path / "plan.html")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "plan.html").as_uri())
    expect(page.frame_locator("iframe").locator("path.stop")).to_have_count(len(AWKWARD_NAMES))
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert page.locator(".customer .place > b").all_text_contents() == list(AWKWARD_NAMES[:-1])

    page.evaluate("print = () => {}")
    page.get_by_role("button", name="Print this sheet").click()
    page.emulate_media(media="print")
    expect(page.locator("section:visible")).to_have_id("vehicle-1")
    expect(page.locator("section:visible .alarm")).to_contain_text("BREAKS 1 RULE")
