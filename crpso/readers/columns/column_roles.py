"""What a column can be, and what its header says that it is."""

from functools import lru_cache

from crpso.readers.columns.vocabulary import MEANINGS, PLURAL_VEHICLES
from crpso.readers.columns.words import UNKNOWN, meanings_of, words_of

ROLES = {
    "id": "id",
    "name": "name",
    "type": "row type",
    "latitude": "latitude",
    "longitude": "longitude",
    "position": "position",
    "x": "x",
    "y": "y",
    "demand": "demand",
    "volume": "volume",
    "service": "service time",
    "open": "window start",
    "close": "window end",
    "window": "window",
    "open2": "second window start",
    "close2": "second window end",
    "window2": "second window",
    "slots": "yard slots",
    "capacity": "vehicle capacity",
    "vehicles": "number of vehicles",
}
POSITION_ROLES = (("latitude", "longitude"), ("x", "y"), ("position",))
WINDOW_ROLES = (("open", "close", "window"), ("open2", "close2", "window2"))
SURE = 10.0  # the score of a header that says one thing plainly

_LOADS = {"demand": 12, "weight": 11, "mass unit": 10.5, "load": 10.2, "quantity": 10, "pieces": 8, "amount": 6}
_CONTEXT = {"filler", "customer", "delivery", "depot", "yard", "origin", "second", "third"}
_UNITS = {"minutes", "hours", "seconds"}
_TIMING = _CONTEXT | _UNITS | {"time", "window", "date", "service"}
_COUNTING = {"vehicle", "id", "count", "max", "filler", "name", "quantity"}
_STOP_WORDS = {"stop", "stopp", "parada", "arret", "site", "place", "halt", "visit", "visite", "visita"}
_SHORT_SIDES = {"de": "open", "das": "open", "a": "close", "as": "close"}
_PLACING = _CONTEXT | {"position", "latitude", "longitude", "x", "y"}


@lru_cache(maxsize=4096)
def roles_of(header: str) -> dict[str, float]:
    """Each role that the header may mean, with a score. Words that we do not know lower it."""
    meanings = meanings_of(header)
    said = set(meanings)
    words = words_of(header)
    scores = _position_roles(said, meanings) or _time_roles(said, words) or _other_roles(said, words)
    if said & {"other", "cost"}:
        # Address latitude is still a latitude; a phone number is no id, and a break's start is no window.
        scores = {role: score - 2 for role, score in scores.items() if role in ("latitude", "longitude", "position")}
    doubt = 1.5 * min(2, meanings.count(UNKNOWN)) + 3 * ("origin" in said) + 0.5 * bool(said & {"depot", "yard"})
    return {role: score - doubt + 0.1 * ("delivery" in said) for role, score in scores.items()}


def time_unit_of(header: str) -> str | None:
    said = set(meanings_of(header))
    if (
        said - {"filler", "time", "window", "delivery"} == {"minutes"}
        and "min" in words_of(header)
        and "(" not in header
    ):
        return None  # tw_min is a minimum
    units = {MEANINGS[word] for at, word in enumerate(words_of(header)) if word in MEANINGS and (at or len(word) > 1)}
    units &= _UNITS
    return units.pop() if len(units) == 1 else None


def has_position(roles: set[str]) -> bool:
    return any(roles.issuperset(needed) for needed in POSITION_ROLES)


def _position_roles(said: set[str], meanings: list[str]) -> dict[str, float]:
    if said >= {"latitude", "longitude"} or (said >= {"x", "y"} and said <= _PLACING):
        return {"position": SURE}
    penalty = 4 * bool(said & {"open", "from"})  # where a trip starts
    for axis in ("latitude", "longitude"):
        if axis in said:
            return {axis: SURE - penalty}
    for axis in ("x", "y"):
        if axis in said and (said <= _PLACING or (len(meanings) <= 3 and said <= _PLACING | {UNKNOWN})):
            return {axis: SURE}
    return {}


def _time_roles(said: set[str], words: tuple[str, ...]) -> dict[str, float]:
    if said & (_LOADS.keys() - {"load"}) or said & {"id", "name", "vehicle", "shift", "type"}:
        return {}
    suffix, score = "2" * ("second" in said and "midnight" not in words), SURE - 3 * ("third" in said)
    side, plain = _side(said, words)
    if side:
        as_window = {"window" + suffix: score - 2} if said & {"time", "window", "hours"} else {}
        return as_window | {side + suffix: score - (not plain)}
    if "window" in said:
        return {"window" + suffix: score} | ({"slots": 7} if "slot" in words else {})
    if said & {"service", "duration"}:
        return {"service": SURE + ("service" in said), "window" + suffix: 5}
    if said & {"time", "hours", "minutes"} and said <= _TIMING | {UNKNOWN}:
        at_stop = bool(_STOP_WORDS & set(words)) or ("minutes" in said and UNKNOWN not in said)
        return {"window" + suffix: 6} | ({"service": 8} if at_stop else {})
    return {}


def _side(said: set[str], words: tuple[str, ...]) -> tuple[str | None, bool]:
    """Which side of a window the words name, and whether they can mean nothing else."""
    if said & {"open", "close", "earliest", "latest"}:
        if said >= {"from", "to"} or said >= {"open", "close"}:
            return "window", True
        # Open until, and latest start, are when a window closes.
        closes = "latest" in said or ("earliest" not in said and bool(said & {"close", "to", "max"}))
        return "close" if closes else "open", True
    timed = bool(said & {"window", "time"})
    if not said <= _TIMING | {"from", "to", "max"} | ({UNKNOWN} if timed else set()):
        return None, False
    if said & {"from", "to"}:
        return "window" if said >= {"from", "to"} else "open" if "from" in said else "close", False
    last = next((word for word in reversed(words) if not word.isdigit()), "")
    if (timed or len(words) <= 2) and last in _SHORT_SIDES:
        return _SHORT_SIDES[last], False
    if timed and "service" not in said and not _STOP_WORDS & set(words):
        return "close" if "max" in said else "open" if "min" in words and "window" in said else None, False
    return None, False


def _other_roles(said: set[str], words: tuple[str, ...]) -> dict[str, float]:
    if "capacity" in said:
        return {} if said & {"volume", "volume unit"} else {"capacity": SURE}
    if "slots" in said:
        return {"slots": SURE}
    if "vehicle" in said:
        counts = said & {"count", "max", "quantity"} or any(word in PLURAL_VEHICLES for word in words)
        return {"vehicles": SURE} if counts and said <= _COUNTING else {}
    if said & {"date", "time", "duration", "max", "close"}:
        return {}
    if said & {"volume", "volume unit"} and not said & {"weight", "mass unit"}:
        return {"volume": SURE}
    if "type" in said:
        return {"type": SURE}
    if loads := [score for meaning, score in _LOADS.items() if meaning in said]:
        # Load id is no load, but number of pallets is.
        return {"id": 7} if "id" in said and "pieces" not in said else {"demand": max(loads)}
    if "id" in said:
        return {"id": SURE}
    if "name" in said:
        return {"name": SURE}
    if "count" in said:
        return {"demand": 6}
    if "position" in said:
        return {"position": SURE, "name": 4}
    if said & {"customer", "delivery", "depot", "yard"} and said <= _CONTEXT:
        return (
            {"name": 8, "id": 7}
            | ({"demand": 7.5} if said == {"delivery"} else {})
            | ({"type": 6} if said & {"depot", "yard"} else {})
        )
    return {}
