"""Degrees as people write them, in one cell or two."""

import re
from typing import NamedTuple

from crpso.readers.formats.cells import LONGEST_VALUE
from crpso.readers.values.numbers import LARGEST, parse_decimal, plain_signs

_PART = r"\d+(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"(?P<before>[NSEWOL])? ?(?P<sign>[-+])? ?(?P<degrees>{_PART})"
    rf"(?:(?: ?[°D:] ?| )(?P<minutes>{_PART})(?:(?: ?[':] ?| )(?P<seconds>{_PART}) ?\"?| ?')?| ?°)?"
    r" ?(?P<after>[NSEWOL])?"
)
_MARKS = str.maketrans("º˚′’‘´″”“", "°°''''\"\"\"")
_WKT = re.compile(r"(?:SRID=\d+;)?POINT ?Z? ?\( ?(\S+) (\S+?)(?: \S+)? ?\)")
_LINK = re.compile(r"(?:!3D|[@=:/])(-?\d+\.\d+)(?:!4D|,\+?|%2C)(-?\d+\.\d+)")


class Angle(NamedTuple):
    """`letter` is the hemisphere, if one was written. O is taken as west here; in German it is east."""

    value: float
    letter: str = ""

    @property
    def is_latitude(self) -> bool:
        return self.letter in ("N", "S")

    @property
    def is_longitude(self) -> bool:
        return self.letter in ("E", "W", "O", "L")


def parse_angle(text: str) -> Angle | None:
    if (number := parse_decimal(text)) is not None:
        return Angle(number) if abs(number) <= LARGEST else None
    match = _DEGREES.fullmatch(_tidy(text)) if len(text) <= LONGEST_VALUE else None
    if not match or (match["before"] and match["after"]):
        return None
    parts = [match[name] for name in ("degrees", "minutes", "seconds") if match[name]]
    degrees, *smaller = (float(part.replace(",", ".")) for part in parts)
    letter = match["before"] or match["after"] or ""
    marked = letter or re.search(r"[°D]", match[0]) or len(parts) == 3
    if not marked or not all(part.isdigit() for part in parts[:-1]) or any(part > 60 for part in smaller):
        return None
    if match["sign"] == "-" and letter in ("N", "E", "L"):
        return None
    value = degrees + sum(part / 60**place for place, part in enumerate(smaller, 1))
    return Angle(-value if match["sign"] == "-" or letter in ("S", "W", "O") else value, letter)


def parse_pair(text: str) -> tuple[Angle, Angle] | None:
    """Two angles in the order written. Where the format fixes the order, their letters say so."""
    if len(text) > 10 * LONGEST_VALUE:
        return None
    text = _tidy(text)
    if match := _WKT.fullmatch(text):
        x, y = parse_decimal(match[1]), parse_decimal(match[2])
        return None if x is None or y is None else (Angle(x, "E"), Angle(y, "N"))
    if text.startswith(("HTTP", "GEO:")) and (found := _LINK.findall(text)):
        return Angle(float(found[-1][0]), "N"), Angle(float(found[-1][1]), "E")
    if len(text) > LONGEST_VALUE:
        return None
    text = text.strip("()[]{} ")
    for separator in (r"[;|/]", r", ", r" ", r",", r"(?<=[NSEW])(?=\d)"):
        cuts = [(text[: cut.start()].strip(), text[cut.end() :].strip()) for cut in re.finditer(separator, text)]
        pairs = [(first, second) for a, b in cuts if (first := parse_angle(a)) and (second := parse_angle(b))]
        pairs = [pair for pair in pairs if bool(pair[0].letter) == bool(pair[1].letter)]
        if pairs:
            return pairs[0] if len(pairs) == 1 else None
    return None


def _tidy(text: str) -> str:
    return " ".join(plain_signs(text).translate(_MARKS).upper().replace("''", '"').split())
