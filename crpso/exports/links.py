"""The links on a driver's sheet: to navigate to a place, and to call it."""

import re
from collections.abc import Iterable

from crpso.model import Place

_PHONE_HEADING = re.compile(
    r"phone|\bt[eé]l(\b|[eé]?[fp]|_|n|\d)|\bmob(\b|il)|\bcell?(\b|ular|ulare)|handy|\bgsm|portable|m[oó]vil|telem[oó]vel"
    r"|puhelin|\btlf|whatsapp|[ck]onta[ck]t|тел|τηλ|电话|電話|手机|手機|携帯|전화|연락처|هاتف|جوال|טלפון",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"(?<![\w.:])\(?\+?[0-9](?:[0-9 \u00a0().\-]|(?<=[0-9])/(?=[0-9])){4,}[0-9](?![0-9:])")
_DATE = re.compile(r"\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(\d\d)?\d\d")
FEWEST_DIGITS, MOST_DIGITS = 6, 15


def navigation_link(place: Place) -> str:
    """iPhones do not open a geo: link. This one opens in the browser where its app is not installed."""
    return f"https://www.google.com/maps/dir/?api=1&destination={place.y:.6f},{place.x:.6f}"


def phone_numbers(places: Iterable[Place]) -> list[str]:
    """As they are dialled, from a column that is named like a phone's, or a cell that is one international number."""
    found = []
    for heading, text in (cell for place in places for cell in place.extra.items()):
        if _PHONE_HEADING.search(heading) or (text.startswith("+") and _NUMBER.fullmatch(text) and "." not in text):
            found += [_dialled(number) for number in _NUMBER.findall(text) if not _DATE.fullmatch(number)]
    return [number for number in dict.fromkeys(found) if FEWEST_DIGITS <= len(number.lstrip("+")) <= MOST_DIGITS]


def _dialled(number: str) -> str:
    international = "+" in number
    return "+" * international + re.sub("[^0-9]", "", number.replace("(0)", "") if international else number)
