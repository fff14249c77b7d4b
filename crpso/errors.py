"""The errors that crpso raises on purpose. Each message is fit to show to a planner."""


class CrpsoError(Exception):
    """The base of all our errors."""


class InputError(CrpsoError, ValueError):
    """A file, a problem or a setting cannot be used. The message says what to change."""


class RoutingError(CrpsoError):
    """A routing server failed, or gave an answer that cannot be used."""


class SolverError(CrpsoError):
    """The search failed through no fault of its input."""
