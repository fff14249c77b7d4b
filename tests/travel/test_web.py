"""Requests name the application, and keep to the pace that a server asks for."""

from types import SimpleNamespace

import pytest

from crpso.errors import RoutingError
from crpso.travel import web


@pytest.fixture
def clock(monkeypatch):
    """Stands in for the time and for Stop, so that nothing really waits."""

    def wait(seconds):
        clock.now += seconds
        return False

    clock = SimpleNamespace(now=100.0, wait=wait, monotonic=lambda: clock.now)
    monkeypatch.setattr(web, "time", clock)
    return clock


def test_a_request_names_the_application_and_waits_as_long_as_it_is_told(relay, clock):
    server = relay((429, b"", ("Retry-After", "7")), (503, b"", ("Retry-After", "soon")), (200, b"fine"))
    assert web.get(server.url, "It", 60, stop=clock).text == "fine"
    assert clock.now == 107
    assert [agent[:5] for agent in server.agents] == ["crpso"] * 3


def test_a_long_wait_ends_the_work_and_binds_later_requests_too(relay, clock):
    server = relay((429, b"", ("Retry-After", "3600")))
    for _ in range(2):
        with pytest.raises(RoutingError, match="left alone for 3,600 seconds"):
            web.get(server.url, "It", 60, stop=clock)
    assert len(server.asked) == 1


@pytest.mark.parametrize(("public", "seconds"), [(True, 3), (False, 0)])
def test_a_public_server_gets_one_request_a_second_retries_included(relay, clock, monkeypatch, public, seconds):
    monkeypatch.setattr(web, "is_public", lambda url: public)
    server = relay((200, b""), (503, b""), (200, b""), (200, b""))
    for _ in range(3):
        web.get(server.url, "It", 60, stop=clock)
    assert clock.now == 100 + seconds


def test_which_hosts_are_public(monkeypatch):
    monkeypatch.setenv("CRPSO_OWN_HOSTS", "Roads.example.org, other.example.org")
    hosts = ["router.example.org", "roads.example.org", "127.0.0.1", "192.168.1.4", "osrm", "osrm.internal", "[::1]"]
    assert [host for host in hosts if web.is_public(f"http://{host}:5000")] == ["router.example.org"]
