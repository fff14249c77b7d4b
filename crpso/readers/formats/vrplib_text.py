"""A VRPLIB file's KEY : VALUE lines and sections, with every number kept beside the node or vehicle that it is for."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from crpso.errors import InputError
from crpso.readers.report import quoted

_SECTION = re.compile(r"([A-Z_0-9]+)_SECTION\s*:?", re.IGNORECASE)
_SPECIFICATION = re.compile(r"([A-Za-z][\w ]{0,60}?)\s*:\s*(.*)")


@dataclass
class VrplibText:
    """A section's lines are kept as text, since an explicit matrix may hold millions of numbers."""

    specifications: dict[str, str] = field(default_factory=dict)
    sections: dict[str, list[str]] = field(default_factory=dict)
    asked: set[str] = field(default_factory=lambda: {"NAME", "COMMENT"})

    def __contains__(self, key: str) -> bool:
        return key in self.specifications or key in self.sections

    def word(self, key: str) -> str:
        self.asked.add(key)
        return self.specifications.get(key, "").upper()

    def count(self, key: str) -> int | None:
        if not self.word(key):
            return None
        value = number(self.specifications[key], key)
        if value % 1 or not 1 <= value < math.inf:
            raise InputError(f"{key} must be a whole number, 1 or more, not {quoted(self.specifications[key])}.")
        return int(value)

    def rows(self, key: str) -> list[list[str]]:
        self.asked.add(key)
        return [line.split() for line in self.sections.get(key, []) if line != "-1"]

    def listed(self, key: str) -> list[str]:
        """The nodes that a section lists, up to an optional -1."""
        return [word for row in self.rows(key) for word in row if word != "-1"]

    def values(self, key: str, owners: Sequence[str], width: int | None = 1, of: str = "node") -> list[list[float]]:
        """For each node or vehicle, its row of the section or else the one value for all. Empty if there is neither."""
        self.asked.add(key)
        if key in self.specifications:
            rows, where = [[owner, *self.specifications[key].split()] for owner in owners], key
        elif key in self.sections:
            rows, where = self.rows(key), f"{key}_SECTION"
        else:
            return []
        by_owner = {row[0]: row[1:] for row in rows}
        if len(rows) != len(owners) or by_owner.keys() != set(owners):
            same = "the same nodes as the other sections" if of == "node" else f"vehicles 1 to {len(owners)}"
            raise InputError(f"{where} must list {same}, each of them once.")
        width = width or max(1, len(rows[0]) - 1)
        for owner, cells in by_owner.items():
            if len(cells) != width:
                raise InputError(f"In {where}, {of} {owner} needs {width} number{'s' * (width > 1)}, not {len(cells)}.")
        return [[number(cell, f"{where}, {of} {owner}") for cell in by_owner[owner]] for owner in owners]

    @property
    def unused(self) -> list[str]:
        return [key for key in (*self.specifications, *self.sections) if key not in self.asked]


def split_vrplib(text: str) -> VrplibText:
    parts = VrplibText()
    section: list[str] | None = None
    for row, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.upper() == "EOF":
            break
        if not line or line.startswith("#"):
            continue
        if named := _SECTION.fullmatch(line) or _SPECIFICATION.fullmatch(line):
            key = named[1].upper()
            if key in parts and key != "COMMENT":
                raise InputError(f"Line {row} gives {key} a second time. Remove one of the two.")
            if named.re is _SECTION:
                section = parts.sections[key] = []
            else:
                parts.specifications[key], section = named[2], None
        elif section is None:
            raise InputError(
                f"This VRPLIB file is damaged at line {row}, {quoted(line, 30)}. Write it as KEY : VALUE, or remove it."
            )
        else:
            section.append(line)
    return parts


def number(text: str, where: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        raise InputError(f"{where}: {quoted(text, 30)} is not a number. Correct it.")
    return value
