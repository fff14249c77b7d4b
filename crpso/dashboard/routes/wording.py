"""What the page says of a plan, in a planner's words."""

from crpso.dashboard.change_wording import price_change
from crpso.model import Place, Plan
from crpso.model.objective import objective_of
from crpso.model.ranking import rank, short_of_margin
from crpso.model.units import format_amount, format_duration
from crpso.solvers.replanning import Answer, Measure, difference, spread
from crpso.solvers.replanning.waits import LONG_WAIT, long_waits
from crpso.views.text import counted

MOST_NAMED = 3


def verdict(answer: Answer, *, real: bool) -> str:
    """Where one side leaves out more, or more urgent, stops than the other, their prices are not compared."""
    before, after = answer.baseline, answer.result.plan
    was, now = rank(before).unserved, rank(after).unserved
    if served := sum(was) - sum(now):
        effect = f"{counted(abs(served), 'more stop')} {'can be served' if served > 0 else 'cannot be served'}"
        return f"If {answer.condition}, {effect}."
    if was != now:
        return f"If {answer.condition}, as many stops are left out, but {'less' if now < was else 'more'} urgent ones."
    change = price_change(before, after)
    if real or after.cost > before.cost:
        return f"If {answer.condition}: {objective_of(after.problem).name.lower()} {change}."
    cost = "nothing that this search could find" if change == "unchanged" else change.replace("−", "")
    return f"The full yards cost {cost}."


def timing_remarks(plan: Plan) -> list[str]:
    """The longest wait, if it is long, and the stops that lack some of the margin."""
    clock, remarks = plan.problem.geographic, []
    if waits := long_waits(plan):
        minutes, vehicle, place, _ = waits[0]
        others = f", the longest of {len(waits):,} waits of {format_duration(LONG_WAIT, clock)} or more" * (
            len(waits) > 1
        )
        remarks.append(f"Vehicle {vehicle} waits {format_duration(round(minutes), clock)} at {place.label}{others}.")
    if hurried := sorted(short_of_margin(plan), key=lambda visit: visit.spare):
        names = ", ".join(visit.customer.label for visit in hurried[:MOST_NAMED])
        more = f" and {len(hurried) - MOST_NAMED:,} more" * (len(hurried) > MOST_NAMED)
        remarks.append(
            f"Less than the margin of {format_duration(plan.problem.margin, clock)} to spare: {names}{more}."
        )
    return remarks


def moved_stops(before: Plan, after: Plan) -> list[str]:
    return [move.stop for move in difference(before, after).moves if move.before and move.after]


def workload_range(plan: Plan, by: Measure) -> str:
    """6 to 11 stops, or 3 h 10 min to 7 h 45 min."""
    least, most, *_ = spread(plan, by)
    ends = [
        format_amount(end) if by == "stops" else format_duration(end, plan.problem.geographic) for end in (least, most)
    ]
    return " to ".join(dict.fromkeys(ends)) + (" stops" if by == "stops" else "")


def place_name(place: Place) -> str:
    """Names can repeat, so the id goes with them."""
    return f"{place.name} ({place.id})" if place.name not in ("", place.id) else place.id
