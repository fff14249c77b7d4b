"""Changes to a plan that already exists: by hand, by edits to its data, and by searching again from it.

Each function returns a checked plan, and leaves what it was given as it was.
"""

from crpso.solvers.replanning.balance import Measure, Spread, even_out, spread
from crpso.solvers.replanning.comparison import Difference, Move, difference
from crpso.solvers.replanning.data_changes import cancel_order, carry_over, take_vehicle_out
from crpso.solvers.replanning.delays import Delays, simulate_delays
from crpso.solvers.replanning.edits import move_stop, move_to_yard
from crpso.solvers.replanning.late_orders import add_orders
from crpso.solvers.replanning.margins import Remedy, find_margin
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
    "Answer", "Delays", "Detour", "Difference", "Measure", "Move", "Remedy", "Scenario", "Spread", "add_orders",
    "cancel_order", "carry_over", "detours", "difference", "even_out", "find_margin", "keep_searching", "move_stop",
    "move_to_yard", "one_vehicle_fewer", "simulate_delays", "spread", "take_vehicle_out", "what_if", "with_pins",
    "yard_closes", "yard_gains_slot", "yards_never_fill",
]  # fmt: skip
