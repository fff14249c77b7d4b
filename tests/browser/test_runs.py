import shutil

import pytest
from playwright.sync_api import expect

from crpso import exports
from crpso.dashboard.runs.listing import ROW_HEIGHT
from crpso.model import Route
from crpso.solvers import Settings
from crpso.solvers import solve as search
from crpso.store import History
from tests.browser.server import figure, go_to, map_frame, set_number, settle, solve, upload
from tests.exports.samples import every_field, four_served, result_of
from tests.samples import four_customers, scattered

HEADER_HEIGHT = 35


@pytest.fixture
def history(server):
    """The server's own, emptied."""
    shutil.rmtree(server.folder / "data", ignore_errors=True)
    return History(folder=server.folder / "data")


def click_row(page, row, *, tick=False):
    """The table is a canvas, which must see the pointer arrive before it takes a click."""
    settle(page)
    table = page.get_by_test_id("stDataFrame").first.locator(".dvn-scroller")
    position = {"x": 16 if tick else 130, "y": HEADER_HEIGHT + ROW_HEIGHT * (row + 0.5)}
    table.hover(position=position)
    table.click(position=position, delay=100)


def test_runs_are_renamed_compared_and_deleted(page, server, history):
    history.save(four_served(), "Best")
    history.save(result_of(four_customers(), [Route(1, ("C", "A", "B"), "East"), Route(2, ("D",), "West")]))
    page.goto(f"{server.url}/runs")
    expect(page.get_by_text("This plan breaks 1 rule:")).to_be_visible()

    name = "*Star* :red[x] <b>$5$</b>"
    page.get_by_role("button", name="Rename").click()
    page.get_by_role("textbox", name="Name").fill(name)
    page.get_by_role("button", name="Save name").click()
    expect(page.get_by_role("heading", name=f"#2 {name}")).to_be_visible()

    click_row(page, 1, tick=True)
    expect(page.get_by_role("heading", name="#1 Best")).to_be_visible()
    click_row(page, 0, tick=True)
    expect(page.get_by_role("heading", name="1 stop moved")).to_be_visible()
    expect(page.get_by_test_id("stTable")).to_contain_text("+6.00 (+20.0%)")
    expect(page.get_by_test_id("stTable")).to_contain_text("BREAKS 1 RULE")
    expect(page.get_by_test_id("stTable")).to_contain_text("*Star*")
    expect(page.locator(".st-key-runs-curves .js-plotly-plot")).to_be_visible()
    for index in (0, 1):
        expect(map_frame(page, f"runs-map-{index}").locator("path.route")).to_have_count(2)

    click_row(page, 1)
    expect(figure(page, "Distance")).to_have_text("30.00")
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    expect(page.get_by_role("heading", name="1 saved run")).to_be_visible()
    assert [run.name for run in history.runs()] == [name]


def test_a_rerun_gives_the_same_plan_as_a_new_run(page, server, history):
    result = search(scattered(20), Settings(method="crpso", particles=5, iterations=4, cp=1.25, seed=9))
    history.save(result)
    page.goto(f"{server.url}/runs")
    expect(page.get_by_text("It gives this very plan.")).to_be_visible()
    page.get_by_role("button", name="Rerun").click()
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("4")
    go_to(page, "Runs")
    expect(page.get_by_role("heading", name="2 saved runs")).to_be_visible()
    again = history.open(history.runs()[0].id)
    assert (again.plan, again.settings) == (result.plan, result.settings)

    page.get_by_role("button", name="Replay").click()
    expect(page.frame_locator("iframe:visible").get_by_label("Spread now")).to_be_visible()


def test_opening_a_run_saves_the_plan_that_it_replaces_but_brings_back_no_deleted_one(page, server, history, tmp_path):
    def open_the_run_shown():
        page.locator(".st-key-runs-open button:visible").click()
        page.locator(".outcome").wait_for()
        return [run.name for run in history.runs()]

    history.save(four_served(), "Old")
    exports.save(every_field(), tmp_path / "plan.json")
    page.goto(server.url)
    upload(page, tmp_path / "plan.json")
    expect(figure(page, "Served")).to_have_text("3 of 4")
    go_to(page, "Runs")
    assert open_the_run_shown() == ["Made-up night round", "Old"]

    go_to(page, "Runs")
    click_row(page, 1)
    expect(page.get_by_role("heading", name="#1 Old")).to_be_visible()
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("button", name="Yes, delete").click()
    expect(page.get_by_role("heading", name="#2 Made-up night round")).to_be_visible()
    assert open_the_run_shown() == ["Made-up night round"]


def test_a_disk_that_takes_nothing_gives_a_warning_and_the_plan_can_be_saved_later(page, server, history):
    history.folder.touch()
    page.goto(server.url)
    set_number(page, "Iterations", 1)
    solve(page)
    expect(page.get_by_text("The run was not saved")).to_be_visible()
    expect(figure(page, "Served")).to_have_text("80 of 80")

    go_to(page, "Runs")
    history.folder.unlink()
    page.get_by_role("button", name="Save the plan on screen").click()
    expect(page.get_by_role("heading", name="1 saved run")).to_be_visible()
    expect(page.get_by_role("button", name="Save the plan on screen")).to_be_hidden()
