"""Colours that read on both the light and the dark theme."""

# Okabe and Ito's six mid-tones, then eight more for larger fleets.
ROUTE_COLOURS = (
    "#1a7fc1", "#e69f00", "#009e73", "#cc79a7", "#d55e00",
    "#56b4e9", "#8a6fd6", "#999933", "#b04a9c", "#a0714f",
    "#2ec4b6", "#f4879a", "#4f5bd5", "#7cb342",
)  # fmt: skip

ACCENT = "#1a7fc1"
SECOND = "#e69f00"
GOOD = "#009e73"
ALERT = "#e0393e"
MUTED = "#8792a2"


def route_colour(vehicle: int) -> str:
    """The one colour of this vehicle number, everywhere. Colours repeat, so show the number too."""
    return ROUTE_COLOURS[(vehicle - 1) % len(ROUTE_COLOURS)]


def translucent(colour: str, opacity: float) -> str:
    """A `#rrggbb` colour as `rgba(...)`."""
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity:g})"
