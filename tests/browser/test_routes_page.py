import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from crpso.exports import save
from crpso.model import Route, VehicleType, Yard
from tests.browser.server import go_to, map_frame, settle, upload
from tests.samples import four_customers
from tests.solvers.replanning.results import BEST, given_routes

AWKWARD = "<b>**D**</b> $x$ {{7*7}}"


@pytest.fixture
def open_plan(server, page, tmp_path):
    """Opens the Routes page on these routes of the four customers."""

    def opened(routes=BEST, **changes):
        problem = four_customers(**changes)
        problem = replace(problem, customers=(*problem.customers[:3], replace(problem.customers[3], name=AWKWARD)))
        save(given_routes(routes, problem), tmp_path / "plan.json")
        page.goto(server.url)
        settle(page)
        upload(page, tmp_path / "plan.json")
        expect(page.locator(".heading")).to_contain_text("four customers")
        go_to(page, "Routes")
        expect(rows(page)).to_have_count(len(routes))

    return opened


def rows(page):
    return page.locator(".row-list tbody tr")


def outcome(page):
    return page.locator(".st-key-routes-outcome")


def headline(page):
    return page.locator(".heading h1")


def press(page, name, role="button"):
    settle(page)
    page.get_by_role(role, name=name, exact=role != "button" or name != "Undo").click()


def pick(page, label, option):
    settle(page)
    box = page.get_by_role("combobox", name=label, exact=True)
    box.click()
    page.get_by_role("option", name=option, exact=True).click()
    expect(box).to_have_value(option)


def upload_orders(page, text):
    settle(page)
    file = {"name": "late.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.locator('input[type="file"]').set_input_files(file)
    expect(page.get_by_role("dialog")).to_contain_text("Late orders from late.csv")


def test_opened_first_it_leads_to_the_plan_page(server, page):
    page.goto(f"{server.url}/routes")
    expect(page.get_by_role("link", name="Solve on the Plan page")).to_be_visible()


def test_one_vehicle_is_highlighted_everywhere(page, open_plan):
    open_plan()
    rows(page).nth(1).click()
    expect(page.get_by_role("combobox", name="Highlighted vehicle")).to_have_value("Vehicle 2")
    expect(map_frame(page, "routes-map").locator('path.route:not([stroke-opacity^="0.1"])')).to_have_count(1)
    press(page, "Timetable", "radio")
    expect(rows(page).locator(".of-name")).to_have_text(["depot", "C", AWKWARD, "West"])
    press(page, "Yards", "radio")
    expect(page.locator(".row-list tr.chosen")).to_contain_text("West")
    press(page, "Timeline", "radio")
    expect(page.locator(".crpso-chart .ytick")).to_have_text(
        ["Vehicle 2", "C", re.compile(r"^<b>\*\*D"), "West", "Vehicle 1"]
    )

    page.locator(".crpso-chart .barlayer .trace").last.locator(".point").last.click(force=True)
    expect(page.get_by_role("combobox", name="Highlighted vehicle")).to_have_value("Vehicle 1")
    map_frame(page, "routes-map").locator("path.stop").nth(2).click(force=True)
    expect(page.get_by_role("combobox", name="Stop", exact=True)).to_have_value("C")
    expect(page.get_by_role("combobox", name="Highlighted vehicle")).to_have_value("Vehicle 2")


def test_a_move_shows_its_cost_and_its_broken_rule_and_is_undone_after_a_reload(page, open_plan):
    open_plan()
    pick(page, "Stop", "C")
    pick(page, "To vehicle", "Vehicle 1 · ✕ capacities")
    expect(page.locator(".st-key-routes-preview-broken")).to_contain_text("+6.00 (+20.0%); would break 1 rule")
    press(page, "Move")
    expect(outcome(page)).to_contain_text("Vehicle 1 carries 13, above its capacity of 10")
    expect(headline(page)).to_have_text("36.00 · 2 vehicles · 4 of 4 stops · breaks 1 rule")
    expect(page.locator(".row-list tr.broken")).to_have_count(1)
    page.reload()
    press(page, "Undo")
    expect(headline(page)).to_have_text("30.00 · 2 vehicles · 4 of 4 stops")

    press(page, "Change yard", "tab")
    pick(page, "To yard", "East · 1/1")
    expect(page.get_by_role("combobox", name="It is full. Swap with")).to_have_value("Vehicle 1")
    press(page, "Move")
    expect(rows(page).locator(".of-yard")).to_have_text(["West", "East"])


def on_timeline(page, row, time):
    """The pixel of a time in a row."""
    chart = page.locator(".crpso-chart")
    area = chart.locator(".nsewdrag").bounding_box()
    (first, last), (bottom, top) = chart.evaluate("({ layout }) => [layout.xaxis.range, layout.yaxis.range]")
    across, down = (time - first) / (last - first), (row - top) / (bottom - top)
    return area["x"] + across * area["width"], area["y"] + down * area["height"]


def test_a_stop_is_dragged_on_the_timeline_and_each_vehicle_says_what_it_would_add(page, open_plan):
    open_plan(fleet=(VehicleType(count=2, capacity=20),))
    press(page, "Timeline", "radio")
    notes = page.locator(".crpso-chart .annotation-text")
    expect(notes).to_have_text(["21", "17"])
    page.mouse.move(*on_timeline(page, 1, 5.5))
    page.mouse.down()
    page.mouse.move(*on_timeline(page, 0, 25), steps=4)
    expect(notes).to_have_text(["2. +6.00", "1. as it is now"])
    page.mouse.up()
    expect(outcome(page)).to_contain_text("Moved C to vehicle 1, as stop 2.")


def test_a_pinned_route_stays_while_the_rest_is_solved_again(page, open_plan):
    open_plan([BEST[0], Route(2, ("D", "C"), "West")])
    press(page, "Pin", "tab")
    rows(page).nth(1).click()
    press(page, "Pin route 2")
    expect(rows(page).locator(".of-pinned")).to_have_text(["", "Route"])
    press(page, "Solve the rest again")
    expect(outcome(page)).to_contain_text("It found nothing better")
    press(page, "Undo")
    expect(outcome(page)).to_contain_text("Pinned 1 route")
    press(page, "Undo")
    expect(rows(page).locator(".of-pinned")).to_have_count(0)
    press(page, "Keep searching", "tab")
    press(page, "Search")
    expect(outcome(page)).to_contain_text("Distance −10.00")


def test_late_orders_are_typed_or_read_from_a_file(page, open_plan):
    open_plan()
    press(page, "Late orders", "tab")
    for label, value in (("X", "-4.5"), ("Y", "6"), ("Load", "1")):
        page.get_by_role("spinbutton", name=label, exact=True).fill(value)
        page.keyboard.press("Enter")
        settle(page)
    press(page, "Add")
    expect(outcome(page)).to_contain_text("Late 1 is stop 2 of vehicle 2")
    expect(page.get_by_role("combobox", name="Highlighted vehicle")).to_have_value("Vehicle 2")

    upload_orders(page, "id,x,y,demand\nF,200,100,1\nG,5,5,99\n")
    press(page, "Add 2 orders")
    expect(outcome(page)).to_contain_text("G is not served. Impossible even alone")
    expect(headline(page)).to_contain_text("6 of 7 stops")
    press(page, "Unserved", "radio")
    expect(rows(page)).to_contain_text(["above the largest capacity"])


def test_a_file_of_orders_that_is_chosen_during_a_search_waits_for_it(page, open_plan):
    open_plan()
    press(page, "Keep searching", "tab")
    press(page, "10 minutes", "radio")
    press(page, "Search")
    expect(page.get_by_role("button", name="Search", exact=True)).to_be_disabled()
    press(page, "Late orders", "tab")
    page.get_by_role("textbox", name="Name").fill("Half typed")
    page.keyboard.press("Enter")
    upload_orders(page, "id,x,y,demand\nE,1,1,1\n")
    expect(page.get_by_role("button", name="Add 1 order")).to_be_disabled()
    page.locator(".st-key-stop-routes button").dispatch_event("click")  # it is behind the dialog
    expect(page.get_by_role("button", name="Add 1 order")).to_be_enabled()
    press(page, "Add 1 order")
    expect(headline(page)).to_contain_text("5 of 5 stops")
    expect(page.get_by_role("textbox", name="Name")).to_have_value("Half typed")


def test_a_file_of_orders_is_corrected_before_anything_is_added(page, open_plan):
    open_plan()
    press(page, "Late orders", "tab")
    dialog = page.get_by_role("dialog")
    upload_orders(page, "id,x,y,demand\nE,1,1,1\n")
    press(page, "Close")
    expect(dialog).to_have_count(0)

    upload_orders(page, "id,x,y,Zork\nF,-4.5,6,1\nG,5,5,heavy\nH,4,4,99\n")
    expect(dialog).to_contain_text("every load counts as 0")
    settle(page)
    dialog.get_by_text("Columns and units").click()
    # Playwright would scroll to the box while the section unfolds, and scrolling closes a list.
    expect(dialog.get_by_role("combobox", name="Decimal mark")).to_be_in_viewport(ratio=1)
    page.wait_for_function("document.querySelector('[role=dialog]').getAnimations({subtree: true}).length === 0")
    dialog.get_by_role("combobox", name="Zork", exact=True).click()
    expect(page.get_by_role("option").first).to_be_visible()
    dialog.get_by_role("combobox", name="Zork", exact=True).fill("Demand")  # the list draws only the roles in sight
    page.get_by_role("option", name="Demand", exact=True).click()
    expect(dialog).to_contain_text("Row 3, column “Zork”")
    press(page, "Leave out 1 row")
    press(page, "Add 2 orders")
    expect(outcome(page)).to_contain_text("H is not served. Impossible even alone")
    expect(headline(page)).to_contain_text("5 of 6 stops")
    expect(dialog).to_have_count(0)


def test_pins_are_lifted_on_the_plan_page(page, open_plan):
    open_plan()
    press(page, "Pin", "tab")
    rows(page).nth(1).click()
    press(page, "Pin route 2")
    expect(rows(page).locator(".of-pinned")).to_have_text(["", "Route"])
    go_to(page, "Plan")
    unpin = page.get_by_role("button", name="Unpin 2 stops")
    unpin.click()
    expect(unpin).to_have_count(0)
    go_to(page, "Routes")
    expect(headline(page)).to_have_text("30.00 · 2 vehicles · 4 of 4 stops")
    expect(rows(page).locator(".of-pinned")).to_have_count(0)


def test_evening_out_shows_the_spread_and_its_cost(page, open_plan):
    open_plan([Route(1, ("C", "A", "B"), "East"), Route(2, ("D",), "West")], fleet=(VehicleType(count=2, capacity=20),))
    press(page, "Even out", "tab")
    press(page, "Even out")
    expect(outcome(page)).to_contain_text("now have 2 stops (before: 1 to 3 stops). Distance −6.00")


def test_a_what_if_changes_nothing_until_it_is_used(page, open_plan):
    yards = (Yard(id="East", x=9, y=12, slots=1), Yard(id="Far", x=-6, y=38, slots=2))
    open_plan([BEST[0], Route(2, ("C", "D"), "Far")], yards=yards)
    answer = page.locator(".st-key-routes-answer")
    press(page, "What if", "tab")
    press(page, "No yard is ever full", "radio")
    press(page, "Find out")
    expect(answer).to_contain_text("The full yards cost 14.48")  # from D: 30 to Far, but 15.52 to East
    expect(page.get_by_role("button", name="Use this plan")).to_have_count(0)

    press(page, "One vehicle fewer", "radio")
    press(page, "Find out")
    expect(answer).to_contain_text("2 more stops cannot be served")
    expect(headline(page)).to_have_text("55.00 · 2 vehicles · 4 of 4 stops")
    press(page, "Use this plan")
    expect(headline(page)).to_contain_text("1 vehicle · 2 of 4 stops")
