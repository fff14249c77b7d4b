"""Columns with roles to each row's values, in the problem's units."""
