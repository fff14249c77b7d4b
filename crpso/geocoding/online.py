"""Looks addresses up on a Nominatim or Photon server, through geopy."""

import re
import threading
from collections.abc import Mapping
from functools import partial
from typing import Any
from urllib.parse import urlsplit

from geopy.adapters import BaseSyncAdapter
from geopy.geocoders import Nominatim, Photon

from crpso.errors import RoutingError
from crpso.geocoding.answers import Answer
from crpso.geocoding.matching import House, judge, postcode_key, suggested
from crpso.geocoding.spelling import LONGEST_ADDRESS, address_of, name_keys
from crpso.travel import web

ANSWER_SECONDS = 20.0
MOST_RESULTS = 10
_WHO = "The geocoder"
_STREETS = ("road", "pedestrian", "square", "footway", "place", "street")
_TOWNS = (
    "city", "town", "village", "hamlet", "municipality", "locality", "borough", "city_district", "district", "suburb",
    "quarter", "neighbourhood",
)  # fmt: skip


class _NotHereError(RoutingError):
    """The server does not have this path."""


class _Adapter(BaseSyncAdapter):
    """Sends geopy's requests the way that all of ours go. `extra` is the query of the user's address, such as a key."""

    def __init__(self, extra: str, stop: threading.Event | None, **_: Any) -> None:
        self.extra, self.stop = extra, stop

    def get_text(self, url: str, **_: Any) -> str:
        raise NotImplementedError("Both kinds of server answer in JSON.")

    def get_json(self, url: str, **_: Any) -> Any:
        response = web.get("&".join(filter(None, [url, self.extra])), _WHO, ANSWER_SECONDS, stop=self.stop)
        if response.status_code == 404:
            raise _NotHereError(f"{_WHO} is neither Nominatim nor Photon (HTTP status 404). Check its address.")
        if not response.ok:
            raise RoutingError(
                f"{_WHO} refused the request (HTTP status {response.status_code}). Check its terms of use."
            )
        return response.json()


class Geocoder:
    """Nominatim answers at /search and Photon at /api. An address that names neither is tried for both."""

    def __init__(self, url: str, stop: threading.Event | None = None) -> None:
        parts = urlsplit(url)
        root = re.sub(r"/(search(\.php)?|api)$", "", parts.path)
        options = {
            "domain": parts.netloc + root,
            "scheme": parts.scheme,
            "user_agent": web.user_agent(),
            "adapter_factory": partial(_Adapter, parts.query, stop),
        }
        self._nominatim, self._photon = Nominatim(**options), Photon(**options)
        searches = [self._ask_nominatim, self._ask_photon]
        self._searches = searches[::-1] if parts.path.endswith("/api") or "photon" in parts.netloc else searches

    def answer(self, text: str) -> Answer:
        houses = self._search(" ".join(text[:LONGEST_ADDRESS].replace("\n", ", ").split()))
        doubt = "has no exact match at the geocoder" if houses else "is not known to the geocoder"
        return judge(address_of(text), houses) or Answer(None, doubt, suggested(houses))

    def _search(self, text: str) -> list[House]:
        try:
            return self._searches[0](text)
        except _NotHereError:
            if len(self._searches) == 1:
                raise
            del self._searches[0]
            return self._search(text)
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise RoutingError(f"{_WHO}'s answer is neither Nominatim's nor Photon's. Check its address.") from error

    def _ask_nominatim(self, text: str) -> list[House]:
        found = self._nominatim.geocode(text, exactly_one=False, limit=MOST_RESULTS, addressdetails=True)
        return [_house(place, place.raw.get("address", {}), "house_number") for place in found or ()]

    def _ask_photon(self, text: str) -> list[House]:
        found = self._photon.geocode(text, exactly_one=False, limit=MOST_RESULTS)
        return [_house(place, place.raw["properties"], "housenumber") for place in found or ()]


def _house(place: Any, details: Mapping[str, str], number_field: str) -> House:
    point = round(float(place.longitude), 6), round(float(place.latitude), 6)
    if not (abs(point[0]) <= 180 and abs(point[1]) <= 90):
        raise ValueError(point)
    streets, towns = ([details[field] for field in fields if details.get(field)] for fields in (_STREETS, _TOWNS))
    number, postcode = details.get(number_field, ""), details.get("postcode", "")
    lines = [" ".join([*streets[:1], number]).strip(), " ".join([postcode, *towns[:1]]).strip()]
    label = ", ".join(filter(None, lines)) if streets else str(place.address)[:120]
    street_keys, town_keys = ({key for name in names for key in name_keys(name)} for names in (streets, towns))
    return House(label, point, street_keys, number, town_keys, [postcode_key(postcode)] if postcode else [])
