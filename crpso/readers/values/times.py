"""Times, ranges of times and durations as people write them, one cell at a time."""

import re
from functools import lru_cache
from typing import NamedTuple

from crpso.readers.columns.vocabulary import unaccented
from crpso.readers.formats.cells import LONGEST_VALUE
from crpso.readers.values.numbers import LARGEST, parse_number, plain_signs
from crpso.readers.values.time_words import in_english

_MONTH = r"(?:jan|ene|feb|fev|mar|a[pvb]r|ma[iy]|ju[nil]|a[uog]|se[pt]|o[ckut]{2}|nov|de[cz]|dic)[a-z]*\.?"
_DATE = re.compile(
    r"(?:[a-z]{2,10}\.?,? )?(?P<date>\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(?:\d{4}|\d\d(?= \d\d?:))"
    rf"|\d\d?/\d\d?/\d\d|\d\d?\.?[- ]{_MONTH}[- ,]+\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}})(?:t|,? (?:at |um |a |as )?|$)"
)
_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?: ?[:h] ?|[.,](?=\d\d ?[a-z]))(?P<minute>\d\d?)(?:[:.](?P<second>\d\d?(?:[.,]\d+)?))?)?"
    r" ?(?P<unit>h|hs|hrs?|uhr|horas?|heures?|min|o'clock)?\.? ?(?P<half>[ap])?(?(half)\.? ?(?:m\.?)?)"
    r"(?: ?(?P<zone>z|utc|gmt|[-+]\d\d:?\d\d|[-+]\d\d))?(?: ?\(?\+(?P<days>\d)d?\)?)?"
)
_NAMED = {
    **dict.fromkeys(["noon", "12 noon", "midday", "midi", "mittag", "mediodia", "meio-dia", "meio dia"], 720.0),
    **dict.fromkeys(["midnight", "minuit", "mitternacht", "medianoche", "meia-noite", "meia noite"], 0.0),
}
_ANY_TIME = re.compile(
    r"any ?(time)?|all[- ]day|flexib\w+|open|24 ?(/7|h|hrs|hours|horas)|ganztag\w*|jederzeit|egal|toute la journee"
    r"|todo el dia|(o )?dia todo|todo o dia|libre|livre|cualquier hora|qualquer hora(rio)?|inf(inity)?|∞"
)
_FROM = re.compile(
    r"(?:from|after|between|not before|ab|von|nach|zwischen|de|des|das|desde(?: las?| as)?|entre(?: las?| as)?"
    r"|apres|a partir d[ea]s?(?: las?)?|despues de(?: las?)?|depois das?|apos(?: as)?|>=?) ?(?=[\dnm])"
)
_UNTIL = re.compile(
    r"(?:before|until|till|by|up to|bis|vor|avant|jusqu.a|antes d[ea]s?(?: las?)?|hasta(?: las?)?|ate(?: as)?|<=?) ?"
)
_TO = re.compile(
    r" ?(?:-+|~|\.\.+|/|,|;) ?| (?:to|until|till|and|bis|und|a|as|au|et|y|e|a las?|hasta(?: las?)?|ate(?: as)?) | "
)
_AND = re.compile(r" ?[;,/&|+\n] ?| (?:and|or|und|oder|et|ou|y|o|e) | ")
_LENGTH = re.compile(r"(\d+(?:[.,]\d+)?) ?(h|std|m|s)[a-z]*\.? ?|(\d\d?)$")


class Moment(NamedTuple):
    """Minutes on the clock; or, if `bare`, a number whose unit only the whole column can tell."""

    value: float
    bare: bool = False
    date: str = ""
    zone: str = ""
    half: str = ""
    text: str = ""


Span = tuple[Moment | None, Moment | None]


def is_any_time(text: str) -> bool:
    return len(text) < 20 and bool(_ANY_TIME.fullmatch(_tidy(text)) or in_english(_tidy(text)) == "any")


def is_date(text: str) -> bool:
    return len(text) <= LONGEST_VALUE and bool(_DATE.fullmatch(_tidy(text)))


@lru_cache(maxsize=4096, typed=True)
def parse_moment(text: str) -> Moment | None:
    if (number := parse_number(text)) is not None:
        return Moment(number, bare=True, text=text) if abs(number) <= LARGEST else None
    return (_clock(_tidy(text)) or _clock(in_english(_tidy(text)))) if len(text) <= LONGEST_VALUE else None


def parse_spans(text: str) -> list[Span] | None:
    """The ranges in one cell, such as 8-12 & 14:00 to 17:00, or before noon."""
    if len(text) > LONGEST_VALUE:
        return None
    text = re.sub(r"[\[\]()\"']", "", _tidy(text.replace("\n", ";").replace("、", ";"))).strip(" ;")
    return _spans(text, 3) or _spans(in_english(text), 3)


def parse_duration(text: str) -> float | None:
    """Minutes in a cell that gives its own unit: 10 min, 1 h 30, 0:10:00, PT10M."""
    text = _tidy(text[:LONGEST_VALUE]).removeprefix("pt").removeprefix("0 days ")
    if text.isdigit():
        return None
    minutes = _duration(text)
    return _duration(in_english(text)) if minutes is None else minutes


def _duration(text: str) -> float | None:
    if match := re.fullmatch(r"(\d+):([0-5]?\d)(?::([0-5]?\d(?:\.\d+)?))?(?: ?h)?", text):
        return 60 * int(match[1]) + int(match[2]) + float(match[3] or 0) / 60
    text = re.sub(r"['′]$", "min", text)
    parts = _LENGTH.findall(text)
    if not parts or not parts[0][1] or _LENGTH.sub("", text) or (parts[-1][2] and parts[-2][1] not in ("h", "std")):
        return None
    minutes = {"h": 60, "std": 60, "m": 1, "": 1, "s": 1 / 60}
    return sum(float((number or rest).replace(",", ".")) * minutes[unit] for number, unit, rest in parts)


def _tidy(text: str) -> str:
    return " ".join(unaccented(plain_signs(text).replace("—", "-")).split())


@lru_cache(maxsize=4096)
def _clock(text: str) -> Moment | None:
    date, is_iso, text = "", False, text.removeprefix("0 days ")
    if match := _DATE.match(text):
        date, is_iso, text = match["date"], match[0].endswith("t"), text[match.end() :]
    if text in _NAMED:
        return Moment(_NAMED[text], date=date, half="named")
    text = re.sub(r"^(\d\d)(\d\d) ?(?=[ah-p])", r"\1:\2", text)  # 0800 hrs
    match = _CLOCK.fullmatch(re.sub(r"^(\d\d?)\.(\d\d)\.(\d\d)$", r"\1:\2:\3", text))
    if not match or not (match["minute"] or match["unit"] or match["half"]):
        return None
    # 08:00-12:00 is a range, not a time with its zone.
    if (match["zone"] or "").startswith("-") and not (is_iso or (date and match["second"])):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    if hour > 47 or minute > 59 or second >= 60 or (match["unit"] == "min" and not match["minute"]):
        return None
    if match["half"]:
        if hour > 12 and (match["half"] == "a" or hour > 23):
            return None
        hour = hour % 12 + 12 * (match["half"] == "p")
    if date.startswith(("1899", "1900")) or date.endswith(("1899", "1900")):  # a spreadsheet's day zero
        hour, date = hour + 24 * bool(re.fullmatch(r"1900\D0?1\D0?1|0?1\D0?1\D1900", date) and not hour), ""
    minutes = 60 * (hour + 24 * int(match["days"] or 0)) + minute + second / 60
    return Moment(minutes, date=date, zone=match["zone"] or "", half=match["half"] or "")


@lru_cache(maxsize=4096)
def _spans(text: str, most: int) -> list[Span] | None:
    if one := _span(text):
        return [one]
    for cut in _AND.finditer(text) if most > 1 else ():
        if (first := _span(text[: cut.start()])) and (rest := _spans(text[cut.end() :], most - 1)):
            return [first, *rest]
    return None


def _span(text: str) -> Span | None:
    if (until := _UNTIL.match(text) or re.match(r"- ?", text)) and (close := parse_moment(text[until.end() :])):
        return None, close
    after = _FROM.match(text) if text not in _NAMED else None
    text = text[after.end() :] if after else text
    if (after or text.endswith(("-", "+"))) and (opens := parse_moment(text.rstrip("-+ "))):
        return opens, None
    for cut in _TO.finditer(text):
        if cut[0] == "," and text.count(",") == 1 and parse_number(text) is not None and len(text) < 6:
            continue  # 8,5 is one number
        start, end = parse_moment(text[: cut.start()]), parse_moment(text[cut.end() :])
        if start and end and end.value >= 0:
            return _with_half_of(start, end), end._replace(date=end.date or start.date)
    return None


def _with_half_of(start: Moment, end: Moment) -> Moment:
    """In 1-3 pm the start is after noon too; in 11-1 pm it is not."""
    if end.half not in ("a", "p") or start.half or start.value >= (13 if start.bare else 780):
        return start
    clock = _clock(f"{start.text}{end.half}") if start.bare else None
    minutes = (clock.value if clock else start.value * 60 if start.bare else start.value) % 720
    minutes += 720 * (end.half == "p")
    return Moment(minutes if minutes <= end.value else (minutes + 720) % 1440, date=start.date, half=end.half)


def date_in(text: str) -> str:
    """The date that the text starts with, as it is written, or nothing."""
    match = _DATE.match(_tidy(text[:LONGEST_VALUE]))
    return match["date"] if match else ""
