"""Widgets, page state and background runs."""
