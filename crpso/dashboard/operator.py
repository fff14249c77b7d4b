"""What the person who runs the server has set, through CRPSO_* environment variables."""

import ipaddress
import math
import os
from dataclasses import dataclass
from urllib.parse import urlsplit

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from crpso.errors import InputError
from crpso.solvers.settings import MOST_SECONDS
from crpso.views.folium_map import Tiles

OPENSTREETMAP = Tiles("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "© OpenStreetMap contributors")
PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")


@dataclass(frozen=True, kw_only=True)
class Operator:
    """`shared` means served to others: visitors are kept apart, and none may name a server."""

    shared: bool
    osrm: str | None
    map: str | None
    geocoder: str | None
    scheduler: str | None
    tiles: Tiles | None
    workers: int
    most_waiting: int
    most_seconds: float
    most_sweep_runs: int
    abandon_seconds: float
    keep_days: float


def operator() -> Operator:
    """The settings as they apply to this visitor. Read `shared` in the page's own thread, not in a job."""
    return read_environment(_served_to_others())


def read_environment(shared: bool) -> Operator:
    return Operator(
        shared=shared,
        osrm=os.environ.get("CRPSO_OSRM") or None,
        map=os.environ.get("CRPSO_MAP") or None,
        geocoder=os.environ.get("CRPSO_GEOCODER") or None,
        scheduler=os.environ.get("CRPSO_SCHEDULER") or None,
        tiles=_tiles(),
        workers=math.ceil(_number("CRPSO_WORKERS", max(2, (os.cpu_count() or 1) // 2))),
        most_waiting=math.ceil(_number("CRPSO_MAX_WAITING", 32)),
        most_seconds=_number("CRPSO_MAX_SECONDS", 600 if shared else MOST_SECONDS),
        most_sweep_runs=math.ceil(_number("CRPSO_MAX_SWEEP_RUNS", 500 if shared else 2_000)),
        abandon_seconds=_number("CRPSO_ABANDON_SECONDS", 120),
        keep_days=_number("CRPSO_KEEP_DAYS", 30),
    )


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def _served_to_others() -> bool:
    if os.environ.get("CRPSO_SHARED", "").lower() not in ("", "0", "false", "no"):
        return True
    if not is_loopback(st.get_option("server.address")):
        return True
    if get_script_run_ctx(suppress_warning=True) is None:
        return False
    # A proxy in front of a loopback server brings strangers, whether or not its operator remembered to say so.
    headers = st.context.headers
    named_otherwise = "Host" in headers and not is_loopback(urlsplit(f"//{headers['Host']}").hostname)
    return named_otherwise or any(header in headers for header in PROXY_HEADERS)


def _tiles() -> Tiles | None:
    url = os.environ.get("CRPSO_TILES")
    if url is None:
        return OPENSTREETMAP
    if url.lower() in ("", "none"):
        return None
    return Tiles(url, os.environ.get("CRPSO_TILES_ATTRIBUTION") or OPENSTREETMAP.attribution)


def _number(name: str, default: float) -> float:
    text = os.environ.get(name)
    try:
        value = float(text) if text else default
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise InputError(f"{name} must be a number above 0, not {text}.")
    return value
