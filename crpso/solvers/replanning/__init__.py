"""Changes to a plan that already exists: by hand, by late orders, and by searching again from it.

Each function returns a checked plan, and leaves what it was given as it was.
"""

from crpso.solvers.replanning.balance import Measure, Spread, even_out, spread
from crpso.solvers.replanning.comparison import Difference, Move, difference
from crpso.solvers.replanning.edits import move_stop, move_to_yard
from crpso.solvers.replanning.late_orders import add_orders
from crpso.solvers.replanning.parking import Detour, detours
from crpso.solvers.replanning.pins import with_pins
from crpso.solvers.replanning.search import keep_searching
from crpso.solvers.replanning.what_if import (
    Answer,
    Scenario,
    one_vehicle_fewer,
    what_if,
    yard_closes,
    yard_gains_slot,
    yards_never_fill,
)

__all__ = [
    "Answer", "Detour", "Difference", "Measure", "Move", "Scenario", "Spread", "add_orders", "detours", "difference",
    "even_out", "keep_searching", "move_stop", "move_to_yard", "one_vehicle_fewer",
    "spread", "what_if", "with_pins", "yard_closes", "yard_gains_slot", "yards_never_fill",
]  # fmt: skip
