import csv
import re
from pathlib import Path
from statistics import fmean

import pytest
from playwright.sync_api import expect

from tests.browser.server import Server, figure, go_to, set_hidden_number, set_number, settle, solve
from tests.experiments.loopback import unused_address

ASSETS = Path(__file__).parents[2] / "assets"


def choose(page, key, option):
    page.locator(f'[class*="st-key-{key}"]').get_by_role("combobox").click()
    page.get_by_role("option", name=option, exact=True).click()


def type_values(page, name, values):
    box = page.get_by_role("textbox", name=f"{name} values")
    box.fill(values)
    box.press("Enter")


def open_with_the_papers_method(visit, server):
    page = visit(f"{server.url}/tuning")
    expect(page.get_by_text("48 runs, about")).to_be_visible()
    choose(page, "sweep-method", "CRPSO (the paper's)")
    expect(page.get_by_text(re.compile("48 runs, about.*swarm size 100"))).to_be_visible()
    return page


def click_tile(page, tile):
    tile.hover(force=True)
    page.wait_for_timeout(500)  # plotly takes clicks within 300 ms for a double click
    tile.click(force=True)


def downloaded_rows(page):
    with page.expect_download() as download:
        page.get_by_test_id("stDownloadButton").locator("button:visible").click()
    with Path(download.value.path()).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_sweep_finds_its_best_setting_and_the_plan_page_repeats_it(visit, server):
    page = open_with_the_papers_method(visit, server)
    type_values(page, "Cp", "1, two")
    expect(page.get_by_text("two is not a number")).to_be_visible()
    expect(page.get_by_role("button", name="Run sweep")).to_be_disabled()
    type_values(page, "Cp", "0.5, 1.5")
    expect(page.get_by_text("24 runs, about")).to_be_visible()
    type_values(page, "Cg", "0, 1.5")
    expect(page.get_by_text("12 runs, about")).to_be_visible()
    set_hidden_number(page, "Held fixed", "Iterations", 15)
    expect(page.get_by_text("iterations 15")).to_be_visible()

    page.get_by_role("button", name="Run sweep").click()
    expect(page.get_by_text("noise between seeds")).to_be_visible()
    expect(page.get_by_role("button", name="Run sweep")).to_be_enabled()
    settle(page)
    rows = downloaded_rows(page)
    distances = {}
    for row in rows:
        distances.setdefault((float(row["cp"]), float(row["cg"])), []).append(float(row["distance"]))
    assert [len(runs) for runs in distances.values()] == [3] * 4
    cp, cg = best = min(distances, key=lambda point: fmean(distances[point]))
    tiles = page.locator(".st-key-sweep-heat .textpoint")
    expect(tiles).to_have_count(4)
    expect(tiles.filter(has_text="★")).to_have_text(f"★ {fmean(distances[best]):,.1f}")
    expect(page.locator(".st-key-sweep-bands .js-fill")).to_have_count(2)

    click_tile(page, tiles.filter(has_not_text="★").first)
    expect(page.get_by_text("Chosen: Cp")).to_be_visible()
    settle(page)
    click_tile(page, tiles.filter(has_text="★"))
    page.get_by_role("button", name=f"Use Cp {cp:g}, Cg {cg:g}").click()
    expect(page).to_have_title(re.compile("^Plan"))
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("15")
    solve(page)
    expect(figure(page, "Distance")).to_contain_text(f"{distances[best][0]:,.1f}")

    stranger = visit(f"{server.url}/runs")
    stranger.get_by_role("button", name="Saved sweeps").click()
    stranger.get_by_test_id("stPopoverBody").get_by_role("button", name="Open").click()
    expect(stranger.get_by_text(f"Best on average: Cp {cp:g}, Cg {cg:g}")).to_be_visible()
    stranger.get_by_role("button", name="Settle it").click()
    expect(stranger.get_by_role("button", name="Stop")).to_be_visible()
    expect(stranger.get_by_role("button", name="Run sweep")).to_be_enabled()
    settle(stranger)
    further = downloaded_rows(stranger)[len(rows) :]
    assert further
    assert {row["cg"] for row in further} == {"1.5"}, "without a pull to the leader, a swarm is clearly worse"


def test_a_sweep_survives_other_pages_and_a_reload_and_stop_keeps_its_runs(visit, server):
    page = open_with_the_papers_method(visit, server)
    set_number(page, "Seeds", 100)
    expect(page.get_by_text("1,600 runs, about")).to_be_visible()
    page.get_by_role("button", name="Run sweep").click()
    expect(page.get_by_text("Best on average")).to_be_visible()
    go_to(page, "Data")
    page.goto(f"{server.url}/tuning")
    page.get_by_role("button", name="Stop").click()
    stopped = page.get_by_text(re.compile(r"Stopped after \d+ of 1,600"))
    expect(stopped).to_be_visible()
    settle(page)
    assert f"after {len(downloaded_rows(page))} of" in stopped.inner_text()


def test_the_papers_experiment_runs_on_an_upload(visit, server):
    page = visit(f"{server.url}/tuning")
    expect(page.get_by_text("48 runs, about")).to_be_visible()
    page.get_by_text("The paper's experiment").click()
    expect(page.get_by_text("9 runs, about")).to_be_visible()
    small = "\n".join((ASSETS / "random.txt").read_text().splitlines()[:-80]).encode()
    files = [("R199.txt", small), ("junk.txt", b"nothing here")]
    page.get_by_role("button", name="Add files").click()
    page.locator('input[type="file"]').set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files]
    )
    expect(page.get_by_text("These files were not added")).to_be_visible()
    expect(page.get_by_text("3 runs, about")).to_be_visible()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Run").click()
    expect(page.locator(".st-key-paper-distance .bars .point")).to_have_count(3)
    expect(page.get_by_role("button", name="Run")).to_be_enabled()
    rows = downloaded_rows(page)
    assert [(row["class"], row["method"]) for row in rows] == [("R1", "pso"), ("R1", "crpso"), ("R1", "hybrid")]
    assert float(rows[2]["distance"]) <= float(rows[0]["distance"])


def test_the_operator_sets_the_limit_and_the_scheduler(visit, tmp_path):
    pytest.importorskip("distributed")
    with Server(tmp_path, CRPSO_MAX_SWEEP_RUNS="20", CRPSO_SCHEDULER=unused_address()) as server:
        page = visit(f"{server.url}/tuning")
        expect(page.get_by_text("this server allows 20")).to_be_visible()
        set_number(page, "Seeds", 1)
        expect(page.get_by_text("to share on the cluster")).to_be_visible()
        page.get_by_role("button", name="Run sweep").click()
        expect(page.get_by_text("No Dask scheduler answers")).to_be_visible()
        page.context.close()  # before the server stops
