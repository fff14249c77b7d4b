"""Several runs together: their curves in one figure, and one colour for the routes that match."""

from collections.abc import Mapping, Sequence
from itertools import chain, cycle

import plotly.graph_objects as go

from crpso.model import Plan
from crpso.model.objective import objective_of
from crpso.solvers import Method, Result
from crpso.solvers.settings import PAPER_METHODS
from crpso.views.curves import Series, convergence
from crpso.views.descents import Against, Descent
from crpso.views.palette import ROUTE_COLOURS, route_colour
from crpso.views.run_labels import described, labels


def shared_axis(methods: Sequence[Method]) -> Against:
    """Only the paper's two methods have iterations that are alike, so any others meet on seconds."""
    return "iteration" if set(methods) <= PAPER_METHODS or set(methods) == {"hybrid"} else "seconds"


def curves_together(results: Mapping[str, Result]) -> go.Figure:
    """The best plan of each run, under its name and what set it apart."""
    runs = list(results.values())
    settings = labels([described(r.settings, r.plan.problem) | {"seed": f"seed {r.settings.seed}"} for r in runs])
    series = [
        Series(f"{name}: {setting}" if setting else name, [Descent.of(result)], colour)
        for (name, result), setting, colour in zip(results.items(), settings, ROUTE_COLOURS, strict=False)
    ]
    objective = objective_of(*(result.plan.problem for result in runs))
    figure = convergence(None, series, objective=objective, against=shared_axis([r.settings.method for r in runs]))
    return figure.update_layout(uirevision=repr(list(results)), legend_traceorder="normal", height=340)


def matched_colours(first: Plan, plan: Plan, matches: Mapping[int, int]) -> dict[int, str]:
    """Each route takes the colour of its match in the first plan, and a new route one that the first does not use."""
    taken = {route_colour(route.vehicle) for route in first.routes}
    spare = chain((colour for colour in ROUTE_COLOURS if colour not in taken), cycle(ROUTE_COLOURS))
    vehicles = (route.vehicle for route in plan.routes)
    return {number: route_colour(matches[number]) if number in matches else next(spare) for number in vehicles}
