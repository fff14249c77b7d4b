"""What a load's header says of its measure and its unit."""

from typing import NamedTuple

from crpso.readers.columns.words import terms_of
from crpso.readers.values.measures import measure_of

FURTHER_LOAD = "load:"  # and the measure's name, as a role
LOAD_WORDS = {"demand", "weight", "mass unit", "load", "payload", "quantity", "pieces", "amount"}
VOLUME_WORDS = {"volume", "volume unit"}


class Measure(NamedTuple):
    """Such as weight, in kg. Either is empty where nothing tells it, as in a plain demand."""

    name: str = ""
    unit: str = ""


def measure_in(header: str) -> Measure:
    terms = terms_of(header)
    said = {term.meaning for term in terms}
    units = [term.unit for at, term in enumerate(terms) if term.unit and (term.meaning != "filler" or at)]
    units = [unit for unit in units if measure_of(unit) != "length"]
    kinds = [name for name, words in (("weight", {"weight", "mass unit"}), ("volume", VOLUME_WORDS)) if said & words]
    # Pallet weight is a weight, but payload (pallets) is in pallets.
    if kinds:
        return Measure(kinds[0], next((unit for unit in reversed(units) if measure_of(unit) == kinds[0]), ""))
    if units:
        return Measure(measure_of(units[-1]), units[-1])
    if terms and terms[-1].word.isdigit() and terms[-1].meaning in ("second", "third"):
        return Measure(f"load {terms[-1].word}")
    return Measure("weight" if "payload" in said else "")


def is_per_piece(header: str) -> bool:
    """A unit weight, or the cases on each pallet, is no order's load."""
    terms = terms_of(header)
    said = [term.meaning for term in terms]
    if "unit" in said:
        return True
    if "per" in said and set(said[: said.index("per")]) & (LOAD_WORDS | VOLUME_WORDS):
        return "pieces" in said[said.index("per") :]
    return bool({"weight", "volume"} & set(said)) and any(term.word in ("item", "piece", "stuck") for term in terms)


def length_unit_in(header: str) -> str:
    return next((term.unit for term in reversed(terms_of(header)) if measure_of(term.unit) == "length"), "")


def unit_named(text: str) -> str:
    """Our name for the unit that a cell or a user writes, or else their own word."""
    terms = terms_of(text)
    return terms[0].unit if len(terms) == 1 and terms[0].unit else text.casefold().strip(" .")
