from crpso.solvers import CurvePoint
from crpso.views.curves import MOST_POINTS, convergence


def falling(length, bound=None):
    return [CurvePoint(step, step, step / 10, 9e4 - step, 1e5 - step, lower_bound=bound) for step in range(length)]


def test_a_long_curve_is_thinned_but_keeps_both_ends():
    best = convergence(falling(50_000)).data[-1]
    assert (len(best.x), best.x[0], best.x[-1], best.y[-1]) == (MOST_POINTS, 0, 49_999, 40_001)


def test_the_best_is_drawn_over_the_mean_the_bound_and_earlier_runs():
    figure = convergence(falling(3, bound=5.0), [("<b>old", falling(3))])
    names = ["&#60;b&#62;old", "Earlier runs", "Swarm mean", "Lower bound", "Best plan"]
    assert [trace.name for trace in figure.data] == names


def test_a_random_start_does_not_flatten_the_rest():
    start, *rest = falling(4)
    steep = [start._replace(best=2 * start.best), *rest]
    figure = convergence(steep, [("before", steep)])
    assert [trace.x for trace in figure.data if trace.name != "Earlier runs"] == [(1, 2, 3)] * 3
    assert convergence(steep[:1]).data[-1].x == (0,)
