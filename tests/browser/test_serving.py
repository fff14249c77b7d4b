import re
import sys

import psutil
import pytest
from playwright.sync_api import expect

from crpso.dashboard.files import APP_FOLDER, ASSETS
from tests.browser import faulty_server
from tests.browser.server import Server, figure, go_to, set_hidden_number, set_number, settle, solve, upload


@pytest.fixture(scope="module")
def team_server(tmp_path_factory):
    command = [sys.executable, faulty_server.__file__, "serve"]
    limits = {"CRPSO_WORKERS": "1", "CRPSO_ABANDON_SECONDS": "1"}
    with Server(tmp_path_factory.mktemp("team"), command, CRPSO_SHARED="1", **limits) as running:
        yield running


def solve_own_list(page, folder):
    (folder / "Secret round.csv").write_bytes((ASSETS / "template.csv").read_bytes())
    upload(page, folder / "Secret round.csv")
    expect(figure(page, "Served")).to_have_text("– of 3")
    solve(page)


def sees_the_secret_run(page):
    go_to(page, "Runs")
    return "Secret round" in page.get_by_test_id("stMain").text_content()


def test_a_shared_link_shows_a_stranger_nothing(visit, team_server, tmp_path):
    planner = visit(team_server.url)
    solve_own_list(planner, tmp_path)
    stranger = visit(planner.url)
    expect(figure(stranger, "Served")).to_have_text("– of 80")
    assert not sees_the_secret_run(stranger)
    planner.reload()
    expect(figure(planner, "Served")).to_have_text("3 of 3")
    assert sees_the_secret_run(planner)

    go_to(planner, "Routes")
    with planner.expect_download() as started:
        planner.get_by_role("button", name="Plan file").click()
    assert b"Secret round" in started.value.path().read_bytes()
    assert [visitor.request.get(started.value.url).status for visitor in (stranger, planner)] == [404, 200]


def test_on_ones_own_machine_browsers_share_one_history_but_not_with_visitors_through_a_proxy(visit, server, tmp_path):
    solve_own_list(visit(server.url), tmp_path)
    assert sees_the_secret_run(visit(server.url))
    assert not sees_the_secret_run(visit(server.url, extra_http_headers={"X-Forwarded-For": "127.0.0.1"}))


def test_a_run_waits_in_a_visible_queue_until_an_abandoned_one_ends(visit, team_server):
    leaver, stayer = visit(team_server.url), visit(team_server.url)
    set_hidden_number(leaver, "More", "Time limit (s)", 601)
    leaver.get_by_role("button", name="Solve").click()
    expect(leaver.get_by_text("at most 600 seconds")).to_be_visible()
    set_hidden_number(leaver, "More", "Time limit (s)", 600)
    leaver.get_by_role("button", name="Solve").click()
    expect(leaver.get_by_text(re.compile(r"Iteration \d"))).to_be_visible()

    set_number(stayer, "Iterations", 2)
    stayer.get_by_role("button", name="Solve").click()
    expect(stayer.get_by_text("number 1 in the queue")).to_be_visible()
    leaver.goto("about:blank")
    expect(stayer.locator(".outcome")).to_contain_text("Finished")

    leaver.goto(team_server.url)
    expect(leaver.get_by_text("its page had been closed")).to_be_visible()
    expect(figure(leaver, "Served")).to_have_text("80 of 80")


def test_a_failing_solver_gives_a_plain_message_and_keeps_the_work(visit, team_server, tmp_path):
    page = visit(team_server.url)
    solve_own_list(page, tmp_path)
    set_hidden_number(page, "More", "Seed", faulty_server.UNLUCKY_SEED)
    page.get_by_role("button", name="Solve").click()
    expect(page.get_by_text("Your data is unchanged")).to_be_visible()
    expect(figure(page, "Served")).to_have_text("3 of 3")
    assert "deep inside" in team_server.log.read_text()
    assert "deep inside" not in page.content()


def test_plain_streamlit_stays_on_loopback_sends_nothing_and_takes_a_deep_link(visit, tmp_path):
    server = Server(tmp_path, CRPSO_TILES="none")
    flags = [f"--server.port={server.port}", "--server.headless=true"]
    server.command = [sys.executable, "-m", "streamlit", "run", str(APP_FOLDER / "app.py"), *flags]
    with server:
        page = visit(f"{server.url}/runs")
        expect(page).to_have_title("Runs · crpso")
        settle(page)
        go_to(page, "Plan")
        connections = psutil.Process(server.process.pid).net_connections()
        assert {connection.laddr.ip for connection in connections if connection.status == "LISTEN"} == {"127.0.0.1"}
        assert page.blocked == []
        page.context.close()  # before the server stops, or a map that is still loading reports its lost scripts
