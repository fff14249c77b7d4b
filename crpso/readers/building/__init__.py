"""Parsed rows, second files and options to a problem."""
