"""What a column of the list can be, and what its header says that it is."""

from functools import lru_cache

from crpso.readers.columns.load_headers import FURTHER_LOAD, LOAD_WORDS, VOLUME_WORDS, is_per_piece, measure_in
from crpso.readers.columns.words import UNKNOWN, meanings_of, terms_of, words_of

ROLES = {
    "id": "id",
    "name": "name",
    "type": "row type",
    "is_depot": "mark of a depot",
    "latitude": "latitude",
    "longitude": "longitude",
    "position": "position",
    "x": "x",
    "y": "y",
    "address": "address",
    "house_number": "house number",
    "postcode": "postcode",
    "city": "city",
    "demand": "demand",
    "volume": "volume",
    "pickup": "pickup",
    "service": "service time",
    "open": "window start",
    "close": "window end",
    "window": "window",
    "open2": "second window start",
    "close2": "second window end",
    "window2": "second window",
    "ready": "time the goods are ready",
    "depot": "depot with its goods",
    "skills": "skills",
    "priority": "priority",
    "penalty": "penalty",
    "status": "status",
    "slots": "yard slots",
    "capacity": "vehicle capacity",
    "vehicles": "number of vehicles",
}
SKILL = "skill:"  # and its name, as the role of a column of yes and no
UNIT = "unit:"  # and another role, for the column that gives each row's unit
POSITION_ROLES = (("latitude", "longitude"), ("x", "y"), ("position",))
WINDOW_ROLES = (("open", "close", "window"), ("open2", "close2", "window2"))
ADDRESS_ROLES = ("address", "house_number", "postcode", "city")
SURE = 10.0  # the score of a header that says one thing plainly

STOP_WORDS = {"customer", "stop", "order", "delivery"}
ADDRESS_WORDS = {"address", "house", "postcode", "city"}
# A header with one of these words is about something else, unless a rule below takes it whole.
ELSEWHERE = ADDRESS_WORDS | {
    "other", "label", "level", "average", "departure", "driver", "carrier", "plate", "route", "trips", "distance",
    "range", "speed", "factor", "break", "reload", "release", "cost", "value", "penalty", "priority", "skills",
    "needs", "status",
}  # fmt: skip

_LOADS = {"demand": 12, "weight": 11, "mass unit": 10.5, "load": 10.2, "payload": 10.2, "quantity": 10, "pieces": 8}
_LOADS["amount"] = 6
_LEANINGS = {"gross": 0.2, "done": -0.3, "second": -0.3, "third": -0.3}  # between loads of one kind
_PLAIN = STOP_WORDS | {"filler", "per", "gross", "goods"}
_CONTEXT = _PLAIN | {"depot", "yard", "origin", "pickup", "base", "second", "third", "available", "fixed"}
_UNITS = {"minutes", "hours", "seconds"}
_TIMING = _CONTEXT | _UNITS | {"time", "window", "date", "service"}
_COUNTING = {"vehicle", "vehicles", "id", "count", "max", "filler", "name", "quantity", "available", "amount"}
_SHORT_SIDES = {"de": "open", "das": "open", "a": "close", "as": "close"}
_PLACING = _CONTEXT | {"position", "latitude", "longitude", "x", "y", "easting", "northing", "grid", "length unit"}
# The role, the words of which it needs one, and the others that it may have.
_RULES = (
    ("pickup", {"pickup"}, _PLAIN - {"delivery"} | LOAD_WORDS | VOLUME_WORDS | {"count", "to"}),
    ("ready", {"ready", "release"}, _PLAIN | _UNITS | {"time", "date", "from", "load", "depot", "loading"}),
    ("priority", {"priority"}, _PLAIN | {"level", "type", "id"}),
    ("penalty", {"penalty"}, _PLAIN | {"cost", "value", "carrier", "fixed"}),
    ("skills", {"skills"}, _PLAIN | {"needs", "vehicle", "driver", "name"}),
    ("status", {"status"}, _PLAIN | {"name"}),
)


@lru_cache(maxsize=4096)
def roles_of(header: str) -> dict[str, float]:
    """Each role that the header may mean, with a score. Words that we do not know lower it."""
    meanings = meanings_of(header)
    said, words = set(meanings), words_of(header)
    scores = _position_roles(said, meanings) or _time_roles(said, words) or _other_roles(said, words, header)
    if said & ELSEWHERE:
        # Address latitude is still a latitude; a phone number is no id, and a break's start is no window.
        scores = {role: score - 2 for role, score in scores.items() if role in ("latitude", "longitude", "position")}
    doubt = 1.5 * min(2, meanings.count(UNKNOWN)) + 3 * bool(said & {"origin", "pickup"})
    doubt += 0.5 * bool(said & {"depot", "yard"}) - 0.1 * ("delivery" in said)
    return {role: score - doubt for role, score in scores.items()} | _rule_roles(said)


def address_role(header: str) -> str | None:
    """Apart from `roles_of`, which also tells a header from a row of values, where streets and towns abound."""
    said = set(meanings_of(header))
    if not said <= _PLAIN | ADDRESS_WORDS | {"id", "name", "position", "depot", "yard", "to", UNKNOWN}:
        return None
    found = (("address", "address"), ("house", "house_number"), ("postcode", "postcode"), ("city", "city"))
    role = next((role for meaning, role in found if meaning in said), None)
    return "house_number" if role == "address" and words_of(header)[-1] in ("no", "nr", "number") else role


def role_title(role: str) -> str:
    kind, _, name = role.partition(":")
    if kind + ":" == UNIT:
        return f"unit of the {role_title(name)}"
    return {FURTHER_LOAD: f"load in {name}", SKILL: f"skill {name}"}.get(kind + ":") or ROLES.get(role, role)


def time_unit_of(header: str) -> str | None:
    terms = terms_of(header)
    said = {term.meaning for term in terms}
    if (
        said - {"filler", "time", "window", "delivery"} == {"minutes"}
        and "min" in words_of(header)
        and "(" not in header
    ):
        return None  # tw_min is a minimum
    # Jam buka and saat başlangıcı name the clock, not a unit.
    named = [term for at, term in enumerate(terms) if at or (len(term.word) > 1 and term.word not in ("jam", "saat"))]
    units = {term.meaning for term in named} & _UNITS
    return units.pop() if len(units) == 1 else None


def has_position(roles: set[str]) -> bool:
    return any(roles.issuperset(needed) for needed in POSITION_ROLES)


def _rule_roles(said: set[str]) -> dict[str, float]:
    scores = {role: SURE for role, needed, others in _RULES if said & needed and said <= needed | others}
    if "ready" in scores and not said & {"release", "goods", "order", "load", "depot", "loading"}:
        scores["ready"] = SURE - 0.5  # Solomon's ready time opens the window
    elif "ready" in scores or (said >= {"goods", "available"} and said <= _TIMING | {"from"}):
        scores["ready"] = SURE + 1
    if said >= {"pickup", "pieces", "id"} and said <= _PLAIN | {"pickup", "pieces", "id"}:
        scores["pickup"] = SURE
    if said >= {"carrier", "cost"} and said <= _PLAIN | {"carrier", "cost"}:
        scores["penalty"] = SURE - 1.5
    if "depot" in said and said <= _CONTEXT - {"yard"} | {"id", "name", "from", "open", "loading", "position"}:
        scores |= {"depot": SURE + 1} | ({} if said & {"id", "name"} else {"is_depot": SURE + 2})
    return scores


def _position_roles(said: set[str], meanings: list[str]) -> dict[str, float]:
    axes = {{"easting": "x", "northing": "y"}.get(meaning, meaning) for meaning in said}
    if axes >= {"latitude", "longitude"} or (axes >= {"x", "y"} and said <= _PLACING):
        return {"position": SURE}
    penalty = 4 * bool(said & {"open", "from"})  # where a trip starts
    for axis in ("latitude", "longitude"):
        if axis in said:
            return {axis: SURE - penalty}
    for axis in ("x", "y"):
        if axis in axes and (said <= _PLACING or (len(meanings) <= 3 and said <= _PLACING | {UNKNOWN})):
            return {axis: SURE}
    return {}


def _time_roles(said: set[str], words: tuple[str, ...]) -> dict[str, float]:
    if said & (LOAD_WORDS - {"load"} | VOLUME_WORDS | {"id", "name", "vehicle", "vehicles", "shift", "type", "done"}):
        return {}
    suffix, score = "2" * ("second" in said and "midnight" not in words), SURE - 3 * ("third" in said)
    side, plain = _side(said, words)
    if side and said & {"loading", "load"}:
        return {}
    if side:
        as_window = {"window" + suffix: score - 2} if said & {"time", "window", "hours"} else {}
        return as_window | {side + suffix: score - (not plain) - 0.2 * ("ready" in said)}
    if "window" in said:
        return {"window" + suffix: score} | ({"slots": 7} if "slot" in words else {})
    if said & {"service", "duration", "loading"}:
        return {"service": SURE + ("service" in said) - ("loading" in said), "window" + suffix: 5}
    if said & {"time", "hours", "minutes"} and said <= _TIMING | {UNKNOWN}:
        at_stop = "stop" in said or ("minutes" in said and UNKNOWN not in said)
        return {"window" + suffix: 6} | ({"service": 8} if at_stop else {})
    return {}


def _side(said: set[str], words: tuple[str, ...]) -> tuple[str | None, bool]:
    """Which side of a window the words name, and whether they can mean nothing else."""
    if said & {"open", "ready", "close", "earliest", "latest"}:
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
    if timed and not said & {"service", "stop"}:
        return "close" if "max" in said else "open" if "min" in words and "window" in said else None, False
    return None, False


def _other_roles(said: set[str], words: tuple[str, ...], header: str) -> dict[str, float]:
    if "capacity" in said or said >= {"payload", "vehicle"}:
        return {} if said & VOLUME_WORDS else {"capacity": SURE}
    if "slots" in said:
        return {"slots": SURE}
    if said & {"vehicle", "vehicles"}:
        return {"vehicles": SURE} if said & {"count", "max", "quantity", "vehicles"} and said <= _COUNTING else {}
    if said & {"date", "time", "duration", "length", "length unit", "max", "close"}:
        return {}
    if "type" in said:
        return {"type": SURE}
    if said & (LOAD_WORDS | VOLUME_WORDS | {"count"}) and not ("id" in said and "pieces" not in said):
        if said & {"pickup", "available", "name"} or is_per_piece(header):
            return {}
        if measure_in(header).name == "volume":
            return {"volume": SURE}
        leaning = sum(_LEANINGS.get(meaning, 0) for meaning in said)
        return {"demand": max(_LOADS.get(meaning, 6) for meaning in said) + leaning}
    if "id" in said:
        return {"id": 7 if said & LOAD_WORDS else SURE}  # a load id is no load, but a number of pallets is
    if "name" in said:
        return {"name": SURE}
    if "position" in said:
        return {"position": SURE, "name": 4}
    if said & (STOP_WORDS | {"depot", "yard"}) and said <= _CONTEXT:
        return (
            {"name": 8, "id": 7}
            | ({"demand": 7.5} if said <= {"delivery", "filler"} else {})
            | ({"type": 6} if "yard" in said else {})
        )
    return {}
