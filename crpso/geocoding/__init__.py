"""Turns addresses into positions, from an OpenStreetMap extract or a geocoder. Only a certain match is taken."""

from crpso.geocoding.address_book import AddressBook
from crpso.geocoding.answers import Answer, Point, Suggestion
from crpso.geocoding.lookup import Sources, look_up, recall

__all__ = ["AddressBook", "Answer", "Point", "Sources", "Suggestion", "look_up", "recall"]
