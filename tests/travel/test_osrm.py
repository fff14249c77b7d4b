"""What the client does when a server misbehaves."""

import json

import pytest

from crpso.errors import InputError, RoutingError
from crpso.travel import on_roads, osrm
from crpso.travel.local_server import serving
from tests.street_grid import town

PROBLEM = town(shop=(3.5, 0))
SNAPS = [{"location": [10, 0], "distance": 0}] * 3


def answer(**changes):
    table = [[0, 600, 600]] * 3
    fields = {"code": "Ok", "distances": table, "durations": table, "sources": SNAPS, "destinations": SNAPS}
    return 200, json.dumps(fields | changes).encode()


def test_a_busy_server_is_asked_again(relay, town_url):
    server = relay((503, b""), (429, b""))
    assert on_roads(PROBLEM, server.url) == on_roads(PROBLEM, town_url)


@pytest.mark.parametrize(("fault", "words"), [((500, b""), "HTTP status 500"), ("hang", "did not answer in time")])
def test_attempts_are_bounded(relay, monkeypatch, fault, words):
    monkeypatch.setattr(osrm, "TABLE_SECONDS", 0.5 if fault == "hang" else 60)
    server = relay(*[fault] * 9)
    with pytest.raises(RoutingError, match=f"{words}, in 3 attempts"):
        on_roads(PROBLEM, server.url)
    assert len(server.answers) == 6 or fault == "hang"  # a slow relay may not have counted the last yet


def test_a_server_that_has_ended_is_reported_without_its_password(town_network):
    with serving(town_network) as server:
        url = server.url.replace("//", "//planner:secret@")
    with pytest.raises(RoutingError, match="could not be reached") as caught:
        on_roads(PROBLEM, url)
    assert "secret" not in str(caught.value)


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((200, b"<html>Welcome</html>"), "not OSRM's"),
        ((200, b"[1, 2]"), "not OSRM's"),
        ((404, b""), "status 404"),
        ((400, b'{"code": "NoSegment", "message": "No street here"}'), "No street here"),
        (answer(distances=None), "lacks a full table"),
        (answer(durations=[[0, 1], [1, 0]]), "lacks a full table"),
        (answer(sources=[]), "lacks a full table"),
    ],
)
def test_an_unusable_answer_is_explained_at_once(relay, reply, words):
    server = relay(reply)
    with pytest.raises(RoutingError, match=words):
        on_roads(PROBLEM, server.url)
    assert len(server.asked) == 1


def test_a_server_that_takes_no_table_at_all_is_given_up(relay):
    with pytest.raises(RoutingError, match="max-table-size"):
        on_roads(PROBLEM, relay(*[(400, b'{"code": "TooBig"}')] * 9).url)


def test_slightly_negative_distances_become_zero(relay):
    problem = on_roads(PROBLEM, relay(answer(distances=[[0, -0.3, 500]] * 3)).url)
    assert problem.travel.table([problem.depot], problem.places).distance.tolist() == [[0, 0, 0.5]]


def test_positions_follow_no_redirect_and_take_no_proxy_to_loopback(relay, monkeypatch):
    unnamed = relay()
    monkeypatch.setenv("http_proxy", unnamed.url)
    monkeypatch.setenv("no_proxy", "")
    with pytest.raises(RoutingError, match="redirects"):
        on_roads(PROBLEM, relay((302, b"", ("Location", unnamed.url))).url)
    assert unnamed.asked == []


@pytest.mark.parametrize(
    ("written", "start"),
    [
        (" {host}/ ", "/table/v1/driving/10."),
        ("http://{host}/maps/", "/maps/table/v1/driving/10."),
        ("http://{host}/route/v1/truck/", "/table/v1/truck/10."),
    ],
)
def test_addresses_are_taken_as_people_write_them(relay, written, start):
    server = relay(answer())
    on_roads(PROBLEM, written.format(host=server.url.removeprefix("http://")))
    assert server.asked[0].startswith(start)


@pytest.mark.parametrize("url", ["", "http://", "file:///roads", "http://127.0.0.1:port", "my server", "http://[::1"])
def test_what_is_no_address_is_refused(url):
    with pytest.raises(InputError, match="looks like"):
        osrm.OsrmServer(url)
