"""Requests to one OSRM server, with time-outs and a bounded number of attempts."""

import re
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np
import requests
from numpy.typing import NDArray

from crpso.errors import RoutingError
from crpso.model.travel import Floats
from crpso.travel import web

Position = tuple[float, float]

TABLE_SECONDS = 30.0
STREET_SECONDS = 4.0
SERVICE_PATH = re.compile(r"/(?:table|route|nearest)/v1(?:/([^/]+).*)?$")
_WHO = "The OSRM server"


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
        remedy = "An OSRM server's address looks like http://127.0.0.1:5000. Correct it."
        object.__setattr__(self, "url", web.server_url(self.url, remedy))

    @property
    def profile(self) -> str | None:
        """The profile that the address names, if any."""
        named = SERVICE_PATH.search(urlsplit(self.url).path)
        return named[1] if named else None

    def table(
        self,
        origins: Sequence[Position],
        destinations: Sequence[Position],
        anchor: Position,
        stop: threading.Event | None = None,
    ) -> Block:
        """OSRM picks the road network from all the places in a request. The `anchor` keeps that choice steady."""
        index = {position: at for at, position in enumerate(dict.fromkeys([*origins, *destinations, anchor]))}
        options = {
            "sources": ";".join(str(index[position]) for position in origins),
            "destinations": ";".join(str(index[position]) for position in destinations),
            "annotations": "distance,duration",
        }
        # OSRM refuses a request with a single coordinate.
        positions = list(index) * (2 if len(index) == 1 else 1)
        answer = _understood(web.get(self._address("table", positions, options), _WHO, TABLE_SECONDS, stop=stop))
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
        answer = _understood(web.get(self._address("route", positions, options), _WHO, STREET_SECONDS, attempts=1))
        try:
            lines = [_line(leg["steps"]) for leg in answer["routes"][0]["legs"]]
        except (KeyError, IndexError, TypeError, ValueError):
            lines = []
        if len(lines) != len(positions) - 1:
            raise RoutingError("The OSRM server's answer lacks the streets of a route.")
        return lines

    def _address(self, service: str, positions: Sequence[Position], options: dict[str, str]) -> str:
        parts = urlsplit(self.url)
        root = SERVICE_PATH.sub("", parts.path)
        coordinates = ";".join(f"{x:.6f},{y:.6f}" for x, y in positions)
        query = [parts.query, "generate_hints=false", *(f"{name}={value}" for name, value in options.items())]
        path = f"{root}/{service}/v1/{self.profile or 'driving'}/{coordinates}"
        return parts._replace(path=path, query="&".join(filter(None, query))).geturl()


def _understood(response: requests.Response) -> dict[str, Any]:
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
