"""A benchmark's standings as Markdown, which also reads well in a terminal."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from crpso.experiments.bench import Standing
from crpso.experiments.records import set_of
from crpso.experiments.tables import markdown_table

BEST_KNOWN_ROUNDING = 0.005
NO_FIGURE = "–"


def summary(standings: Sequence[Standing], best_known: dict[str, float]) -> str:
    """A row for each entrant, then each failure, each plan with unserved customers and each new best plan."""
    priced = any(outcome.cost != outcome.distance for standing in standings for _, outcome in standing.runs)
    header = [
        "Entrant",
        "Complete runs",
        "Mean cost" if priced else "Mean distance",
        "Gap to best known",
        "Against the first",
        "Seconds",
    ]
    table = markdown_table(header, [_summary_row(standing, standings[0], best_known) for standing in standings])
    remarks = [*_shortfalls(standings), *_records(standings, best_known)]
    if any(0 < len(standing.complete) < len(standing.runs) for standing in standings):
        remarks.insert(0, "A mean marked * leaves out runs that are not complete, so it compares with no other.")
    return "\n\n".join(
        filter(None, [table, _by_set(standings, best_known), "\n".join(f"- {remark}" for remark in remarks)])
    )


def by_instance(standings: Sequence[Standing], best_known: dict[str, float]) -> str:
    """The mean cost over seeds, for each instance and entrant."""
    names = dict.fromkeys(trial.problem.name for standing in standings for trial, _ in standing.runs)
    rows = [
        [name, _figure(best_known.get(name)), *(_instance_cell(standing.on(name)) for standing in standings)]
        for name in names
    ]
    return markdown_table(["Instance", "Best known", *(standing.label for standing in standings)], rows)


def _by_set(standings: Sequence[Standing], best_known: dict[str, float]) -> str:
    sets = dict.fromkeys(set_of(trial.problem.name) for standing in standings for trial, _ in standing.runs)
    rows = [[name, *(_gap(standing.in_set(name), best_known) for standing in standings)] for name in sets]
    return markdown_table(["Gap by set", *(standing.label for standing in standings)], rows) if len(sets) > 1 else ""


def _gap(standing: Standing, best_known: dict[str, float]) -> str:
    complete, gaps = len(standing.complete), standing.gaps(best_known)
    if not gaps:
        return NO_FIGURE
    mark = "*" * (complete < len(standing.runs))
    return f"{fmean(gaps):.3f}%{mark}" + (f" ({len(gaps)} runs)" if len(gaps) < complete else "")


def _summary_row(standing: Standing, first: Standing, best_known: dict[str, float]) -> list[str]:
    complete, gap = len(standing.complete), _gap(standing, best_known)
    mark = "*" if 0 < complete < len(standing.runs) else ""
    against = NO_FIGURE
    if standing is not first and (difference := standing.against(first)):
        against = f"{difference.mean:+.3f}%{mark}"
        against += f" ± {difference.margin:.3f}" if math.isfinite(difference.margin) else ""
    runs = f"{complete} of {len(standing.runs)}"
    return [standing.label, runs, _figure(standing.mean_cost) + mark, gap, against, _figure(standing.mean_seconds)]


def _instance_cell(standing: Standing) -> str:
    outcomes = [outcome for _, outcome in standing.runs]
    if any(outcome.failure for outcome in outcomes):
        return "no plan"
    if unserved := max((outcome.unserved for outcome in outcomes), default=0):
        return f"{unserved} unserved"
    return _figure(standing.mean_cost)


def _shortfalls(standings: Sequence[Standing]) -> Iterator[str]:
    for standing in standings:
        instances = defaultdict(list)
        for trial, outcome in standing.runs:
            if not outcome.complete:
                instances[outcome.failure or f"{outcome.unserved} unserved."].append(trial.problem.name)
        for what, names in instances.items():
            yield f"{standing.label}, on {', '.join(dict.fromkeys(names))}: {what}"


def _records(standings: Sequence[Standing], best_known: dict[str, float]) -> Iterator[str]:
    for name, best in best_known.items():
        plans = [
            (cost, standing.label, trial.settings.seed)
            for standing in standings
            for trial, cost in standing.on(name).complete
        ]
        if plans and min(plans)[0] < best - BEST_KNOWN_ROUNDING:
            cost, label, seed = min(plans)
            yield f"New best for {name}: {cost:,.3f}, against {best:,.2f} ({label}, seed {seed})."


def _figure(value: float | None) -> str:
    return NO_FIGURE if value is None else f"{value:,.2f}"
