"""What a column of the fleet can be, and what its header says that it is. A header counts whole or not at all."""

from collections.abc import Set
from functools import lru_cache

from crpso.model import VehicleType
from crpso.model.fields import fields_of
from crpso.readers.columns.column_roles import STOP_WORDS, SURE
from crpso.readers.columns.load_headers import LOAD_WORDS, VOLUME_WORDS, is_per_piece, measure_in
from crpso.readers.columns.words import UNKNOWN, terms_of

_FIELDS = fields_of(VehicleType)
FLEET_ROLES = {name: field.label.lower() for name, field in _FIELDS.items() if name != "loads"} | {
    "hours": "working hours, in one cell",
    "break_window": "times of the break, in one cell",
    "break_end": "end of the break",
    "speed": "speed",
    "status": "status",
}

_ABOUT = {"filler", "per", "vehicle"}
_SPAN = {"time", "duration", "length", "hours", "minutes", "seconds"}
_DAY = {"shift", "route", "date", "gross", "driver", "available"}
_STARTS, _ENDS = {"open", "from", "earliest", "departure"}, {"close", "to", "latest", "pickup"}
_HOLDS = LOAD_WORDS - {"quantity", "amount", "demand"} | VOLUME_WORDS | {"capacity"}
_RATES = {"rate", "tariff", "wage", "pay", "tarif", "taux", "satz", "lohn", "tarifa", "tariffa", "stawka", "ставка"}
_NUMBERS = {"number", "n", "nb", "numero", "units", "nombre"}


@lru_cache(maxsize=4096)
def fleet_roles_of(header: str) -> dict[str, float]:
    """Each role that the header may mean, with a score. Its values decide among them."""
    terms = terms_of(header)
    words, said = {term.word for term in terms}, {term.meaning for term in terms} - _ABOUT
    if said & {"cost"}:
        return _cost_roles(said, header)
    if "break" in said:
        return _break_roles(said - {"break", "driver"}, words)
    found = _load_roles(said, words, header) | _day_roles(said, words) | _names(said, words, header)
    if said & {"depot", "base"} and said <= {"depot", "base", "open", "departure", "id", "name", "position", "from"}:
        found = {"depot": SURE}
    return found


def _is(said: Set[str], needed: Set[str], others: Set[str] = frozenset()) -> bool:
    return bool(said & needed) and said <= needed | others


def _cost_roles(said: set[str], header: str) -> dict[str, float]:
    said = said - {"cost", "fixed", "driver", "shift", "average"}
    if _is(said, {"length unit", "distance"}, {"unit"}) or (not said and "m" in {t.unit for t in terms_of(header)}):
        return {"cost_per_km": SURE}
    if _is(said, {"hours", "minutes", "seconds", "time"}, {"unit"}):
        return {"cost_per_hour": SURE}
    is_fixed = any(term.meaning == "fixed" for term in terms_of(header))
    if not said and not is_fixed and _RATES & {term.word for term in terms_of(header)}:
        return {}  # for each what?
    return {"fixed_cost": SURE + is_fixed} if said <= {"date", "route"} else {}


def _break_roles(said: set[str], words: set[str]) -> dict[str, float]:
    if not said <= _SPAN | {"open", "from", "earliest", "close", "to", "latest", "window"} or "after" in words:
        return {}
    if said & {"to", "latest"} and not said & {"from", "close"}:
        return {"break_until": SURE}
    if "close" in said:
        return {"break_until" if "window" in said else "break_end": SURE}
    if said & {"open", "from", "earliest"} and "to" not in said:
        return {"break_from": SURE}
    return {"break_window": SURE + 1, "break_minutes": SURE, "break_from": 6}


def _load_roles(said: set[str], words: set[str], header: str) -> dict[str, float]:
    if not said & _HOLDS or is_per_piece(header) or words <= _NUMBERS:
        return {}
    others = {"max", "slots", "count", "quantity", "available", "second", "third", "loading", "goods"}
    others |= {"id"} if "pieces" in said else set()
    carries = bool(said & {"capacity", "payload", "load", "loading"})
    if not _is(said, _HOLDS, others | ({"gross", UNKNOWN} if carries else set())):
        return {}
    measure = measure_in(header).name
    if measure == "weight" and not carries and any(term.meaning == "vehicle" for term in terms_of(header)):
        return {}  # what the vehicle itself weighs
    score = SURE + carries + ("payload" in said) / 2 + ("max" in said) / 4 - 5 * (UNKNOWN in said)
    return {"volume" if measure == "volume" else "capacity": score + {"": 3, "weight": 2}.get(measure, 0)}


def _day_roles(said: set[str], words: set[str]) -> dict[str, float]:
    counting = {"max", "count", "quantity", "id", "date", "shift"}
    if _is(said, {"reload"}, _SPAN | {"depot"}) and "reloads" not in words:
        return {"reload_minutes": SURE}
    if said & _SPAN and _is(said - _SPAN, {"loading", "load"}, {"depot"}):
        return {"reload_minutes": 6}
    if _is(said, {"trips"}, counting):
        return {"max_trips": SURE}
    if _is(said, STOP_WORDS, counting | {"route", "capacity"}) and said != {"order", "id"}:
        return {"max_stops": SURE}
    lengths = {"distance", "length unit"}
    if _is(said, {"range"}, lengths | _DAY | {"max"}) or (
        "max" in said and _is(said, lengths, _DAY | {"max", "length"})
    ):
        return {"max_distance": SURE}
    if _is(said, {"speed"}, {"factor", "average", "length unit", "hours"}):
        return {"speed_factor": SURE} if "factor" in said else {"speed": SURE, "speed_factor": 8}
    timing = _SPAN | _DAY | {"window"}
    if _is(said, _STARTS, timing):
        return {"earliest_start": SURE} | ({"depot": 6} if said == {"open"} else {})
    if _is(said, _ENDS, timing) and said != {"pickup"}:
        return {"latest_end": SURE}
    if said & ({"shift", "window"} | _SPAN - {"length"}) and said <= timing | {"max"}:
        return {"hours": SURE + 1} | ({"max_shift": SURE} if said & {"shift", "duration", "max", "hours"} else {})
    return {"hours": SURE + 1} if said and said <= {"available", "status", "from", "to"} else {}


def _names(said: set[str], words: set[str], header: str) -> dict[str, float]:
    if _is(said, {"driver"}, {"name", "id"}):
        return {"driver": SURE + ("id" not in said)}
    if _is(said, {"skills", "needs"}, {"name", "driver"}):
        return {"skills": SURE}
    found: dict[str, float] = {}
    if _is(said, {"status", "available"}):
        found["status"] = 9
    counted = _is(said, {"count", "quantity", "amount", "vehicles", "available"}, {"id", "max"})
    if counted or (words and words <= _NUMBERS):
        found["count"] = 9.5 if said == {"available"} else SURE
    is_vehicle = not said and any(term.meaning == "vehicle" for term in terms_of(header))
    if is_vehicle or words <= {"nombre", "van"} or _is(said, {"name", "type", "id", "plate", "vehicles"}, {"route"}):
        found["name"] = 9 if "name" in said or "nombre" in words else 7 if said == {"id"} else 8
    return found if words else {}
