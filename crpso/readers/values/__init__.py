"""One cell's text to a number, a time or a position."""
