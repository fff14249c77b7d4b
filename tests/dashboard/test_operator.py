import pytest
import streamlit as st

from crpso.dashboard.operator import operator, read_environment
from crpso.errors import InputError


@pytest.mark.parametrize(
    ("address", "flag", "shared"),
    [
        ("127.0.0.1", "", False),
        ("localhost", "0", False),
        ("::1", "", False),
        ("127.0.0.1", "1", True),
        ("0.0.0.0", "", True),
        ("0.0.0.0", "0", True),
        ("planning.example", "", True),
        (None, "", True),
    ],
)
def test_anything_but_loopback_counts_as_served_to_others(monkeypatch, address, flag, shared):
    monkeypatch.setattr(st, "get_option", {"server.address": address}.get)
    monkeypatch.setenv("CRPSO_SHARED", flag)
    assert operator().shared == shared


@pytest.mark.parametrize("value", ["many", "0", "-1", "nan", "inf"])
def test_a_bad_limit_is_refused_by_name(monkeypatch, value):
    monkeypatch.setenv("CRPSO_WORKERS", value)
    with pytest.raises(InputError, match="CRPSO_WORKERS must be a number above 0"):
        read_environment(shared=False)


def test_tiles_can_be_turned_off_or_replaced(monkeypatch):
    monkeypatch.setenv("CRPSO_TILES", "none")
    assert read_environment(shared=False).tiles is None
    monkeypatch.setenv("CRPSO_TILES", "/tiles/{z}/{x}/{y}.png")
    monkeypatch.setenv("CRPSO_TILES_ATTRIBUTION", "Our own")
    assert read_environment(shared=False).tiles == ("/tiles/{z}/{x}/{y}.png", "Our own")
