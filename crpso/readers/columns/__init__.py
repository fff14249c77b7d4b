"""Rows of text to a table whose columns have roles."""
