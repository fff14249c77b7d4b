"""The units that amounts come in, and how those of one measure convert."""

from typing import NamedTuple


class Unit(NamedTuple):
    """`size` is in kilograms, cubic metres or kilometres. Each kind of packing is a measure of its own."""

    measure: str
    size: float = 1.0


UNITS = {
    "kg": Unit("weight"),
    "t": Unit("weight", 1000),
    "lb": Unit("weight", 0.45359237),
    "g": Unit("weight", 0.001),
    "m³": Unit("volume"),
    "l": Unit("volume", 0.001),
    "ft³": Unit("volume", 0.028316846592),
    "km": Unit("length"),
    "mi": Unit("length", 1.609344),
    "m": Unit("length", 0.001),
    "ft": Unit("length", 0.0003048),
    **{name: Unit(name) for name in ("pallets", "crates", "boxes", "parcels", "pieces", "cages", "bottles", "ldm")},
}
MINUTES_IN = {"seconds": 1 / 60, "minutes": 1.0, "hours": 60.0, "days": 1440.0}


def measure_of(unit: str) -> str:
    """A unit that we do not know, such as kegs, is its own measure."""
    return UNITS[unit].measure if unit in UNITS else unit


def units_of(measure: str) -> list[str]:
    return [name for name, unit in UNITS.items() if unit.measure == measure]


def converted(amount: float, unit: str, wanted: str) -> float:
    """Rounded, so that 0.6 t and 0.7 t fill a van of 1,300 kg exactly."""
    if unit == wanted or unit not in UNITS or wanted not in UNITS:
        return amount
    return float(f"{amount * UNITS[unit].size / UNITS[wanted].size:.12g}")
