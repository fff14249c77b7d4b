"""The Data page's Distances tab, against a real OSRM."""

import pytest
from playwright.sync_api import expect

from crpso.travel.local_server import serving
from tests.browser.server import Server, figure, go_to, set_number, settle, solve
from tests.street_grid import network, town, write_list


@pytest.fixture(scope="module")
def town_network(tmp_path_factory):
    return network(tmp_path_factory.mktemp("town"))


def open_distances(page, url, folder, source):
    stops = write_list(folder / "town.csv", town(east=(3.5, 0), west=(1.5, 0), isle=(21, 1.5)))
    page.goto(f"{url}/data")
    settle(page)
    page.locator('.st-key-data-bar input[type="file"]').set_input_files(stops)
    expect(page.locator(".heading")).to_contain_text("3 stops")
    settle(page)
    page.get_by_role("tab", name="Distances").click()
    page.get_by_text(source, exact=True).click()


def fetch(page, url):
    page.get_by_role("textbox", name="OSRM server").fill(url)
    page.get_by_role("button", name="Fetch roads").click()


def test_roads_are_fetched_planned_on_and_given_up_when_the_server_fails(page, server, town_network, tmp_path):
    open_distances(page, server.url, tmp_path, "Roads (OSRM)")
    with serving(town_network) as osrm:
        fetch(page, osrm.url)
        expect(page.locator(".heading")).to_contain_text("from OSRM")
        expect(page.get_by_text("Check 1 position.")).to_be_visible()
        go_to(page, "Plan")
        set_number(page, "Iterations", 2)
        solve(page)
        expect(figure(page, "Distance")).to_contain_text("4.2")
        expect(figure(page, "Served")).to_have_text("2 of 3")

    go_to(page, "Data")
    page.get_by_role("tab", name="Distances").click()
    fetch(page, osrm.url)
    expect(page.get_by_text("could not be reached")).to_be_visible()
    expect(page.locator(".heading")).to_contain_text("from OSRM")
    page.get_by_role("button", name="Use the estimate").click()
    expect(page.locator(".heading")).to_contain_text("at 40 km/h")
    settle(page)
    set_number(page, "Average speed (km/h)", 25)
    expect(page.locator(".heading")).to_contain_text("at 25 km/h")


def test_own_matrices_are_refused_with_the_reason_or_put_to_use(page, server, tmp_path):
    open_distances(page, server.url, tmp_path, "Own matrices")
    ids = ["depot", "east", "west", "isle", "yard"]
    for count, outcome in ((3, "no row for “isle”"), (5, "Own distance matrix, at 40 km/h")):
        path = tmp_path / f"{count} places.csv"
        path.write_text("\n".join([",".join(["", *ids[:count]]), *(name + ",2" * count for name in ids[:count])]))
        form = page.get_by_test_id("stForm").filter(has_text="Use these matrices")
        with page.expect_response(lambda response: response.request.method == "PUT"):
            form.locator('input[type="file"]').first.set_input_files(path)
        form.get_by_role("button", name="Use these matrices").click()
        expect(page.get_by_text(outcome)).to_be_visible()


def test_a_visitor_can_use_only_the_operator_s_server(page, town_network, tmp_path):
    with serving(town_network) as osrm, Server(tmp_path, CRPSO_SHARED="1", CRPSO_OSRM=osrm.url) as shared:
        open_distances(page, shared.url, tmp_path, "Roads (OSRM)")
        page.get_by_role("button", name="Fetch roads").click()
        expect(page.locator(".heading")).to_contain_text("from OSRM")
        expect(page.get_by_role("textbox", name="OSRM server")).to_have_count(0)
        assert osrm.url not in page.content()
