"""How crpso asks any outside server: by name, at a polite pace, and again only when the server allows."""

import ipaddress
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3 import BaseHTTPResponse, Retry
from urllib3.exceptions import InvalidHeader, ReadTimeoutError

from crpso.errors import InputError, RoutingError

CONNECT_SECONDS = 5.0
PUBLIC_SECONDS = 1.0  # between requests: what the public Nominatim and FOSSGIS's OSRM allow
RETRY_SECONDS = 1.0
LONGEST_WAIT = 60.0
BUSY_STATUSES = {408, 429, 500, 502, 503, 504}
LOOPBACK_HOSTS = {"127.0.0.1", "localhost", "::1"}
_PRIVATE_DOMAINS = (".local", ".localhost", ".internal", ".lan", ".home.arpa")

_next_turn: dict[str, float] = {}  # by host and port, for all visitors together
_turns = threading.Lock()


def server_url(typed: str, remedy: str) -> str:
    """A server's address as people write it, made regular."""
    url = typed.strip()
    url = url if "://" in url else f"http://{url}"
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and " " not in url:
            return parts._replace(path=parts.path.rstrip("/"), fragment="").geturl()
    raise InputError(remedy)


def is_public(url: str) -> bool:
    """Any host outside the local network, unless CRPSO_OWN_HOSTS names it."""
    host = urlsplit(url).hostname or ""
    if host in os.environ.get("CRPSO_OWN_HOSTS", "").lower().replace(",", " ").split():
        return False
    try:
        return ipaddress.ip_address(host).is_global
    except ValueError:
        return "." in host and not host.endswith(_PRIVATE_DOMAINS)


def user_agent() -> str:
    try:
        return f"crpso/{version('crpso')} (delivery planner)"
    except PackageNotFoundError:
        return "crpso (delivery planner)"


def get(
    url: str, who: str, seconds: float, *, attempts: int = 3, stop: threading.Event | None = None
) -> requests.Response:
    """`who` starts each message. None repeats the address: it may hold a key, or be an operator's secret."""
    parts, stopping = urlsplit(url), stop or threading.Event()
    server = parts.netloc.rpartition("@")[2]

    def take_turn() -> None:
        with _turns:
            now = time.monotonic()
            wait = _next_turn.get(server, now) - now
            if wait > (LONGEST_WAIT if attempts > 1 else seconds):
                raise RoutingError(f"{who} asks to be left alone for {wait:,.0f} seconds. Try again after that.")
            if is_public(url):
                _next_turn[server] = now + max(0.0, wait) + PUBLIC_SECONDS
        if stopping.wait(max(0.0, wait)):
            raise RoutingError("The work was stopped.")

    retry = _retry(attempts, server, take_turn)
    take_turn()
    with requests.Session() as session:
        # Data goes to the named server alone: by no redirect, and to this machine by no proxy.
        session.trust_env = parts.hostname not in LOOPBACK_HOSTS
        session.headers["User-Agent"] = user_agent()
        session.mount(f"{parts.scheme}://", HTTPAdapter(max_retries=retry))
        try:
            response = session.get(url, timeout=(min(CONNECT_SECONDS, seconds), seconds), allow_redirects=False)
        except (requests.RequestException, ValueError) as error:
            fault = _fault(error)
        else:
            if response.is_redirect:
                raise RoutingError(f"{who}'s address redirects elsewhere. Give the address that it leads to.")
            if response.status_code not in BUSY_STATUSES:
                return response
            _hold_off(server, _asked_wait(response.raw))
            fault = f"answered with HTTP status {response.status_code}"
    raise RoutingError(f"{who} {fault}, in {attempts} attempts. Check that it is running.")


def _retry(attempts: int, server: str, take_turn: Callable[[], None]) -> Retry:
    class InTurn(Retry):
        """Waits in the server's one queue, where Stop can end the wait and other requests respect it too."""

        def sleep(self, response: BaseHTTPResponse | None = None) -> None:
            _hold_off(server, max(_asked_wait(response), RETRY_SECONDS * len(self.history)))
            take_turn()

    return InTurn(total=attempts - 1, status_forcelist=BUSY_STATUSES, raise_on_status=False)


def _asked_wait(response: BaseHTTPResponse | None) -> float:
    try:
        return (Retry().get_retry_after(response) or 0.0) if response is not None else 0.0
    except InvalidHeader:
        return 0.0


def _hold_off(server: str, seconds: float) -> None:
    with _turns:
        _next_turn[server] = max(_next_turn.get(server, 0.0), time.monotonic() + seconds)


def _fault(error: Exception) -> str:
    reason = getattr(error.args[0], "reason", error.args[0]) if error.args else None
    if isinstance(error, requests.Timeout) or isinstance(reason, ReadTimeoutError):
        return "did not answer in time"
    if isinstance(error, requests.exceptions.SSLError):
        return "made no trusted HTTPS connection"
    return "could not be reached"
