"""A planner's day in the made-up town, from a list of addresses to a driver's phone."""

import re

import pytest
from playwright.sync_api import expect

from crpso.travel.programs import find_programs
from tests.browser.server import go_to, map_frame, settle, solve
from tests.street_grid import at, write_map

HEADER = "name,type,address,demand,service minutes,phone,vehicles,capacity\n"
MONDAY = HEADER + "Hub,depot,6 Fir Street,,,,2,3\nFlorist,customer,3 Birch Street,1,5,,,\n"
TUESDAY = HEADER + (
    "Bakery,customer,2 fir st,1,5,+31 20 555 0101,,\n"
    "Butcher,customer,1 Hazel Street,1,5,,,\n"
    "Grocer,customer,10 FIR STREET,1,5,,,\n"
    "Chemist,customer,11 Hazel Street,1,5,,,\n"
)


def press(page, name, role="button"):
    settle(page)
    page.get_by_role(role, name=name).click()


def upload(page, name, text):
    settle(page)
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.locator('.st-key-data-bar input[type="file"]').set_input_files(file)


@pytest.mark.skipif(not find_programs(), reason="run `crpso roads --install` (as `make test` does) for a real OSRM")
def test_from_addresses_to_a_drivers_phone(server, page, visit, tmp_path):
    heading, outcome = page.locator(".heading"), page.locator(".st-key-routes-outcome")
    page.goto(f"{server.url}/data")
    upload(page, "monday.csv", MONDAY)
    extract = write_map(tmp_path / "town.osm", addresses=True)
    page.get_by_role("textbox", name="OpenStreetMap file on this computer").fill(str(extract))
    press(page, "Place the addresses")
    expect(heading).to_contain_text("1 stop")
    press(page, "Set-ups")
    page.get_by_role("textbox", name="Keep today's set-up as").fill("Weekdays")
    page.get_by_role("button", name="Keep", exact=True).click()
    expect(page.get_by_text("The set-up Weekdays is kept")).to_be_visible()

    # The next list has neither a depot nor a fleet, and nothing is asked again.
    upload(page, "tuesday.csv", TUESDAY)
    expect(heading).to_contain_text("4 stops")
    press(page, "Distances", "tab")
    page.get_by_text("Roads (OSRM)", exact=True).click()
    press(page, "Use its roads")
    expect(heading).to_contain_text("from OSRM")
    go_to(page, "Plan")
    solve(page)
    go_to(page, "Routes")
    # Along the streets, each of the two arms is 4 blocks and then 3, of 200 m.
    expect(heading).to_contain_text("2.8 km · 2 vehicles · 4 of 4 stops")

    drawn = map_frame(page, "routes-map")
    expect(drawn.locator("path.stop")).to_have_count(4)
    x, y, east = drawn.locator("body").evaluate(
        """(_, { x, y }) => {
            const { stops, routes } = routeMap.scene;
            const east = routes.find((route) => route.stops.some((index) => stops[index][2] === "Grocer"));
            return [...Object.values(routeMap.map.latLngToContainerPoint([y, x])), east.vehicle];
        }""",
        at(1.5, 5),
    )
    frame = page.locator(".st-key-routes-map iframe").bounding_box()
    page.mouse.move(frame["x"] + x, frame["y"] + y)
    page.mouse.down()
    page.mouse.move(frame["x"] + x + 20, frame["y"] + y + 20, steps=3)
    hint = drawn.locator(f'.hint[data-target="{east}"]')
    expect(hint).to_contain_text(re.compile(r"\+\d\.\d km"))
    row = hint.bounding_box()
    page.mouse.move(row["x"] + row["width"] / 2, row["y"] + row["height"] / 2, steps=3)
    page.mouse.up()
    expect(outcome).to_contain_text(f"Moved Bakery to vehicle {east}")

    press(page, "Cancel", "tab")
    page.get_by_role("combobox", name="Order", exact=True).click()
    page.get_by_role("option", name="Chemist").click()
    expect(page.get_by_role("combobox", name="Order", exact=True)).to_have_value("Chemist")
    press(page, "Cancel order")
    expect(outcome).to_contain_text("Cancelled Chemist.")
    expect(heading).to_contain_text("3 of 3 stops")

    press(page, "For phones")
    page.get_by_role("combobox", name="Or one driver").click()
    page.get_by_role("option", name=f"Vehicle {east}").click()
    settle(page)
    with page.expect_download() as download:
        press(page, "Their page")
    download.value.save_as(tmp_path / "driver.html")
    phone = visit((tmp_path / "driver.html").as_uri(), viewport={"width": 390, "height": 844}, offline=True)
    for name in ("Bakery", "Grocer"):
        box = phone.get_by_label(f"Done: {name}").bounding_box()
        assert 0 <= box["x"] <= 390 - box["width"]
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    assert [name for name in ("Butcher", "Chemist") if name in phone.content()] == []
    expect(phone.get_by_role("link", name="Call")).to_have_attribute("href", "tel:+31205550101")
