import pytest
from playwright.sync_api import expect

from tests.browser.server import figure, go_to, map_frame, set_number, settle, solve, upload

# Made up: no header that we know, positions too coarse to be told by their values, and no depot.
STRANGE_LIST = "odbiorca;aa;bb;*waga* <b>\nMill;52,10;5,20;40\nPier;52,15;5,31;60\nFarm;52,21;5,24;70\n"


@pytest.fixture
def page(visit, server):
    page = visit(server.url)
    settle(page)
    return page


def choose(page, column, role):
    box = page.locator(f'[class*="st-key-data-column-{column}-"]')
    box.get_by_role("combobox").click()
    page.get_by_role("option", name=role, exact=True).click()
    page.locator(f".st-key-data-column-{column}-used").wait_for()
    settle(page)


def type_into_table(page, x, row, text):
    """The table is a canvas. `row` counts from 1."""
    table = page.get_by_test_id("stDataFrame").first
    table.locator("canvas td").first.wait_for(state="attached")
    table.click(position={"x": x, "y": 20 + 33 * row})
    # The grid opens a cell only once it has drawn it as chosen, and has moved the focus there.
    expect(table.locator('td[aria-selected="true"]')).to_be_focused()
    page.keyboard.press("Enter")
    editor = page.locator("#portal textarea, #portal input")
    editor.fill(text)
    editor.press("Enter")


def test_a_list_with_unknown_headers_and_no_depot_goes_through_to_a_plan(page, tmp_path):
    (tmp_path / "strange.csv").write_text(STRANGE_LIST, encoding="utf-8")
    upload(page, tmp_path / "strange.csv")
    expect(page.get_by_text("Choose the columns that hold the latitude")).to_be_visible()
    expect(page.get_by_text("52,10 · 52,15 · 52,21")).to_be_visible()
    choose(page, 2, "Latitude")
    choose(page, 3, "Longitude")
    expect(page.get_by_text("*waga* <b>", exact=True)).to_be_visible()
    choose(page, 4, "Demand")
    expect(page.locator(".heading p")).to_contain_text("3 stops · load 170")

    drawing = map_frame(page, "data-map")
    expect(drawing.locator("path.stop")).to_have_count(3)
    vehicles = page.get_by_role("spinbutton", name="Vehicles", exact=True).element_handle()
    drawing.locator(".leaflet-container").click(position={"x": 150, "y": 200})
    expect(page.get_by_role("button", name="Set depot")).to_have_count(0)
    settle(page)
    assert vehicles.evaluate("box => box.isConnected"), "the fleet's boxes were replaced under the planner's hands"
    set_number(page, "Capacity of a vehicle", 100)
    expect(page.locator(".st-key-data-needs")).to_have_count(0)
    expect(page.locator(".findings")).to_contain_text("3 are assumed")

    page.get_by_role("radio", name="Add yard").click()
    settle(page)
    expect(page.get_by_text("Click the map where the yard is")).to_be_visible()
    drawing.locator(".leaflet-container").click(position={"x": 380, "y": 100})
    expect(page.locator(".heading p")).to_contain_text("1 yard ")

    page.get_by_role("button", name="Go to Plan").click()
    expect(figure(page, "Served")).to_have_text("– of 3")
    set_number(page, "Iterations", 2)
    solve(page)
    expect(figure(page, "Served")).to_have_text("3 of 3")
    expect(figure(page, "Vehicles")).to_have_text("2 of 3")


def test_pasted_rows_are_corrected_completed_and_edited(page):
    go_to(page, "Data")
    page.get_by_role("button", name="Paste rows").click()
    page.get_by_role("textbox", name="Copy rows").fill(
        "name\tlat\tlon\tkg\nMill\t120.3\t22.6\t4\nPier\t120.4\t22.7\t9\n"
    )
    page.get_by_role("button", name="Read these rows").click()
    expect(page.get_by_role("alert")).to_contain_text("is no latitude")
    page.get_by_role("button", name="Swap latitude and longitude").click()
    expect(page.locator(".heading p")).to_contain_text("2 stops · load 13")

    page.get_by_role("textbox", name="Depot: click the map").fill("22.65, 120.35")
    page.get_by_role("button", name="Set depot").click()
    expect(page.get_by_role("button", name="Set depot")).to_have_count(0)
    fleet = {"name": "fleet.csv", "mimeType": "text/csv", "buffer": b"name,count,capacity (kg)\nVan,2,5\n"}
    page.locator(".st-key-data-upload-need-fleet input").set_input_files(fleet)
    expect(page.locator(".findings.alert")).to_contain_text("Pier: its demand of 9 kg is above the largest capacity")

    page.get_by_role("tab", name="Fleet").click()
    expect(page.get_by_text("A fleet file has name")).to_be_visible()
    settle(page)
    type_into_table(page, 285, 1, "20")
    expect(page.locator(".findings.alert")).to_have_count(0)
    page.reload()
    expect(page.locator(".heading p")).to_contain_text("2 stops · load 13 kg · 0 yards · 2 vehicles")
    expect(page.locator(".findings.alert")).to_have_count(0)
