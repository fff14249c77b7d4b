"""Decides whether an address is certainly one of some houses. The extract and the geocoders share this one judge.

It is certain when the street and the number are the same, every other word is accounted for, and only one place fits.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from crpso.geocoding.answers import Answer, Point, Suggestion, kilometres
from crpso.geocoding.spelling import Address, is_number, joined, key_of, typed_keys

ONE_PLACE_KM = 0.15  # a building's doors and shops each carry its address
MOST_SUGGESTIONS = 5
_NUMBER_SUFFIXES = ("bis", "ter", "hs")

IsTown = Callable[[str], bool]


class House(NamedTuple):
    """`streets` and `towns` are the keys of every name that they go by."""

    label: str
    point: Point
    streets: Collection[str]
    number: str
    towns: Collection[str]
    postcodes: Collection[str]


class Reading(NamedTuple):
    """One way to take an address apart. Its street and number are the words from `start` to `end`."""

    street: str
    number: str
    start: int
    end: int
    exact: bool


def readings(address: Address) -> list[Reading]:
    return [
        Reading(street, *number)
        for start, end in address.spans()
        for number in _numbers_beside(address, start, end)
        for street in typed_keys(address.words[start:end])
    ]


def house_numbers(written: str) -> list[str]:
    """The numbers that a house answers to: 12;14 and 12-14 are both 12 and 14 too."""
    listed = [key for part in re.split("[;,]", written) if (key := key_of(part))]
    ends = [end for number in listed if re.fullmatch(r"\d+-\d+", number) for end in number.split("-")]
    return list(dict.fromkeys([*listed, *ends]))


def judge(address: Address, houses: Iterable[House], is_town: IsTown = lambda key: False) -> Answer | None:
    """None where no house has its street and number."""
    ways, same, fitting = readings(address), [], []
    for house in houses:
        numbers = house_numbers(house.number)
        if found := [way for way in ways if way.street in house.streets and way.number in numbers]:
            same.append(house)
            fitting += [
                ((not way.exact, way.number != key_of(house.number)), house)
                for way in found
                if _rest_fits(address, way, house, is_town)
            ]
    if not same:
        return None
    if not fitting:
        return Answer(None, "matches a street and number, but not its town, postcode or other words", suggested(same))
    if len(places := suggested(house for _, house in fitting)) > 1:
        return Answer(None, "fits more than one place", places)
    closest = min(rank for rank, _ in fitting)
    best = [house.point for rank, house in fitting if rank == closest]
    return Answer(min(best, key=lambda point: sum(kilometres(point, other) for other in best[:50])))


def suggested(houses: Iterable[House]) -> tuple[Suggestion, ...]:
    """The first few, each place once."""
    kept: list[House] = []
    for house in houses:
        if not any(_is_one_place(house, other) for other in kept):
            kept.append(house)
        if len(kept) == MOST_SUGGESTIONS:
            break
    return tuple(Suggestion(house.label, house.point) for house in kept)


def _is_one_place(one: House, other: House) -> bool:
    return not set(one.streets).isdisjoint(other.streets) and kilometres(one.point, other.point) < ONE_PLACE_KM


def _numbers_beside(address: Address, start: int, end: int) -> Iterator[tuple[str, int, int, bool]]:
    words, parts = address

    def is_letter(at: int) -> bool:
        in_reach = 0 < at < len(words) and parts[at] == parts[at - 1] and is_number(words[at - 1])
        return in_reach and (bool(re.fullmatch("[a-z]", words[at])) or words[at] in _NUMBER_SUFFIXES)

    if end < len(words) and is_number(words[end]):
        if not is_letter(end + 1):
            yield words[end], start, end + 1, True
        elif end + 2 < len(words) and parts[end + 2] == parts[end] and re.fullmatch(r"\d{1,3}", words[end + 2]):
            yield words[end] + words[end + 1], start, end + 3, True
            yield words[end], start, end + 3, False  # 12 A 5 is staircase A and flat 5
        else:
            yield words[end] + words[end + 1], start, end + 2, True
    if start and is_number(words[start - 1]):
        yield words[start - 1], start - 1, end, True
    elif is_letter(start - 1):
        yield words[start - 2] + words[start - 1], start - 2, end, True


def _rest_fits(address: Address, way: Reading, house: House, is_town: IsTown) -> bool:
    """Unknown words, such as a firm or a country, pass only beside a town or a postcode that agrees."""
    words, parts = address
    towns = _named(address, way, lambda span: not typed_keys(span).isdisjoint(house.towns))
    postcode = _named(address, way, lambda span: _is_postcode(span, house.postcodes))
    known = {*range(way.start, way.end), *towns, *postcode}
    unknown = [at for at in range(len(words)) if at not in known]
    if unknown and not (towns or postcode):
        return False
    for _, group in groupby(enumerate(unknown), lambda pair: (pair[1] - pair[0], parts[pair[1]])):
        run = [at for _, at in group]
        span = [words[at] for at in run]
        before = run[-1] + 1 == way.start and parts[run[-1]] == parts[way.start]
        after = run[0] == way.end and parts[run[0]] == parts[way.end - 1]
        is_unmapped_postcode = not house.postcodes and bool(re.fullmatch(r"[\d -]{4,}", joined(span)))
        if (before or after) and not is_unmapped_postcode:
            return False  # North Main Street is not Main Street
        if any(map(is_number, span)) and house.postcodes and not postcode:
            return False
        if any(map(is_town, typed_keys([word for word in span if not is_number(word)]))):
            return False
    return True


def _named(address: Address, way: Reading, holds: Callable[[Sequence[str]], bool]) -> set[int]:
    outside = ((start, end) for start, end in address.spans() if end <= way.start or start >= way.end)
    return {at for start, end in outside if holds(address.words[start:end]) for at in range(start, end)}


def _is_postcode(span: Sequence[str], postcodes: Collection[str]) -> bool:
    """The American +4 and the Dutch letters may be left off."""
    typed = postcode_key("".join(span))
    return any(code == typed or (len(typed) == 4 and re.fullmatch(f"{typed}[a-z]{{2}}", code)) for code in postcodes)


def postcode_key(text: str) -> str:
    return re.sub(r"[^a-z\d]", "", re.sub(r"^(\d{5})-\d{4}$", r"\1", text.lower()))
