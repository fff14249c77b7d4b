"""Requests to one OSRM server, with time-outs and a bounded number of attempts."""

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np
import requests
from numpy.typing import NDArray

from crpso.errors import InputError, RoutingError
from crpso.model.travel import Floats

Position = tuple[float, float]

CONNECT_SECONDS = 5.0
TABLE_SECONDS = 30.0
STREET_SECONDS = 4.0
RETRY_PAUSES = (0.5, 2.0)
BUSY_STATUSES = {408, 429, 500, 502, 503, 504}
LOOPBACK_HOSTS = {"127.0.0.1", "localhost", "::1"}
SERVICE_PATH = re.compile(r"/(?:table|route|nearest)/v1(?:/([^/]+).*)?$")


class TooBigError(RoutingError):
    """The server wants fewer places in one request."""


class Block(NamedTuple):
    """Kilometres and minutes. A snap is the (x, y) on a road that stands for a place, and the metres to it."""

    distance: NDArray[np.float32]
    duration: NDArray[np.float32]
    origin_snaps: Floats
    destination_snaps: Floats


@dataclass(frozen=True)
class OsrmServer:
    """Messages never repeat the address: it may hold a key, or be an operator's secret."""

    url: str = field(repr=False)

    def __post_init__(self) -> None:
        url = self.url.strip()
        url = url if "://" in url else f"http://{url}"
        try:
            parts = urlsplit(url)
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and " " not in url
        except ValueError:
            usable = False
        if not usable:
            raise InputError("An OSRM server's address looks like http://127.0.0.1:5000. Correct it.")
        object.__setattr__(self, "url", parts._replace(path=parts.path.rstrip("/"), fragment="").geturl())

    def table(self, origins: Sequence[Position], destinations: Sequence[Position], anchor: Position) -> Block:
        """OSRM picks the road network from all the places in a request. The `anchor` keeps that choice steady."""
        index = {position: at for at, position in enumerate(dict.fromkeys([*origins, *destinations, anchor]))}
        options = {
            "sources": ";".join(str(index[position]) for position in origins),
            "destinations": ";".join(str(index[position]) for position in destinations),
            "annotations": "distance,duration",
        }
        # OSRM refuses a request with a single coordinate.
        positions = list(index) * (2 if len(index) == 1 else 1)
        answer = self._ask("table", positions, options, TABLE_SECONDS, RETRY_PAUSES)
        shape = len(origins), len(destinations)
        try:
            return Block(
                _matrix(answer["distances"], shape, 1000),
                _matrix(answer["durations"], shape, 60),
                _snaps(answer["sources"], len(origins)),
                _snaps(answer["destinations"], len(destinations)),
            )
        except (KeyError, TypeError, ValueError):
            raise RoutingError("The OSRM server's answer lacks a full table of distances and durations.") from None

    def streets(self, positions: Sequence[Position]) -> list[Floats]:
        """The (x, y) line of each leg. One quick attempt: a map is waiting for it."""
        # A table lets a vehicle turn round at a stop, so the drawing must too.
        options = {"steps": "true", "overview": "false", "geometries": "geojson", "continue_straight": "false"}
        answer = self._ask("route", positions, options, STREET_SECONDS, ())
        try:
            lines = [_line(leg["steps"]) for leg in answer["routes"][0]["legs"]]
        except (KeyError, IndexError, TypeError, ValueError):
            lines = []
        if len(lines) != len(positions) - 1:
            raise RoutingError("The OSRM server's answer lacks the streets of a route.")
        return lines

    def _ask(
        self,
        service: str,
        positions: Sequence[Position],
        options: dict[str, str],
        seconds: float,
        pauses: Sequence[float],
    ) -> dict[str, Any]:
        address = self._address(service, positions, options)
        with requests.Session() as session:
            # Positions go to the named server alone: by no redirect, and to this machine by no proxy.
            session.trust_env = urlsplit(self.url).hostname not in LOOPBACK_HOSTS
            for pause in (0.0, *pauses):
                time.sleep(pause)
                try:
                    response = session.get(
                        address, timeout=(min(CONNECT_SECONDS, seconds), seconds), allow_redirects=False
                    )
                except requests.Timeout:
                    fault = "did not answer in time"
                except requests.exceptions.SSLError:
                    fault = "made no trusted HTTPS connection"
                except (requests.RequestException, ValueError):
                    fault = "could not be reached"
                else:
                    if response.status_code not in BUSY_STATUSES:
                        return _understood(response)
                    fault = f"answered with HTTP status {response.status_code}"
        raise RoutingError(f"The OSRM server {fault}, in {len(pauses) + 1} attempts. Check that it is running.")

    def _address(self, service: str, positions: Sequence[Position], options: dict[str, str]) -> str:
        parts = urlsplit(self.url)
        named = SERVICE_PATH.search(parts.path)
        root, profile = (parts.path[: named.start()], named[1]) if named else (parts.path, None)
        coordinates = ";".join(f"{x:.6f},{y:.6f}" for x, y in positions)
        query = [parts.query, "generate_hints=false", *(f"{name}={value}" for name, value in options.items())]
        path = f"{root}/{service}/v1/{profile or 'driving'}/{coordinates}"
        return parts._replace(path=path, query="&".join(filter(None, query))).geturl()


def _understood(response: requests.Response) -> dict[str, Any]:
    if response.is_redirect:
        raise RoutingError("The OSRM server's address redirects elsewhere. Give the address that it leads to.")
    try:
        answer = response.json()
        code = answer["code"]
    except (ValueError, KeyError, TypeError):
        answer, code = {}, None
    if code == "TooBig" or response.status_code in (413, 414, 431):
        raise TooBigError("The OSRM server refuses even the smallest table. Raise its --max-table-size.")
    if code is None:
        raise RoutingError(f"The answer (HTTP status {response.status_code}) is not OSRM's. Check the address.")
    if code != "Ok":
        raise RoutingError(f"The OSRM server refused the request: {str(answer.get('message') or code)[:200]}.")
    return answer


def _matrix(rows: list[list[float | None]], shape: tuple[int, int], per_unit: float) -> NDArray[np.float32]:
    matrix = np.array(rows, dtype=np.float64)
    if matrix.shape != shape:
        raise ValueError(shape)
    # A pair with no road is null, and rounding leaves a few distances just below 0.
    return np.where(np.isnan(matrix), np.inf, np.maximum(matrix, 0) / per_unit).astype(np.float32)


def _snaps(waypoints: list[dict[str, Any]], count: int) -> Floats:
    snaps = [(*waypoint["location"], waypoint["distance"]) for waypoint in waypoints]
    return np.asarray_chkfinite(snaps, dtype=np.float64).reshape(count, 3)


def _line(steps: list[dict[str, Any]]) -> Floats:
    points = np.asarray_chkfinite([(x, y) for step in steps for x, y in step["geometry"]["coordinates"]], np.float64)
    return points[np.r_[True, np.diff(points, axis=0).any(axis=1)]]
