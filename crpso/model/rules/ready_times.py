"""A trip leaves once all its goods are ready. The timetable waits for them."""

import math

from crpso.model.plan import Schedule
from crpso.model.problem import Problem
from crpso.model.rules._rule import Obstacle, Rule, Stage, stops_give
from crpso.model.timetable import TOLERANCE
from crpso.model.units import format_time


def _keeps_out(problem: Problem, alone: Schedule) -> Obstacle | None:
    (visit,), kind = alone.visits, alone.vehicle_type
    ready, starts = visit.customer.ready, max(alone.depot.open, kind.earliest_start or alone.depot.open)
    closes = min(kind.latest_end, alone.end.close if alone.end else math.inf)
    late = max(-visit.spare, alone.arrival - closes)
    if ready is None or not TOLERANCE < late <= ready - starts:
        return None
    cause = f"its goods are ready only at {format_time(ready, problem.geographic)}, too late to deliver them in time"
    return Obstacle(f"{cause}. Have them ready sooner, or allow a later delivery.", late)


RULE = Rule(label="times when goods are ready", used=stops_give("ready"), stage=Stage.GOODS, keeps_out=_keeps_out)
