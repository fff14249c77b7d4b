from crpso.solvers import CurvePoint
from crpso.views.sweep_charts import Runs, Scale, Tile, aligned, class_bars, convergence_bands, heat_map

SLOW = [CurvePoint(1, 10, 1.0, 90, 99), CurvePoint(2, 20, 4.0, 70, 99)]
FAST = [CurvePoint(1, 10, 0.5, 80, 99), CurvePoint(2, 20, 2.0, 60, 99)]


def test_runs_are_aligned_without_crediting_a_plan_before_it_was_found():
    seconds, costs = aligned([SLOW, FAST], "seconds")
    assert (seconds[0], seconds[-1]) == (1, 4)
    assert costs.tolist() == [[70 if at >= 4 else 90 for at in seconds], [60 if at >= 2 else 80 for at in seconds]]


def test_a_band_spans_the_seeds_around_their_mean():
    band, mean = convergence_bands([Runs("Best", [SLOW, FAST], "#1a7fc1")], "evaluations", "Distance", 300).data
    assert (min(band.y), max(band.y), mean.y[0], mean.y[-1], mean.x[-1]) == (60, 90, 85, 65, 20)


def test_cells_without_a_comparable_result_stay_grey():
    tiles = [Tile(0, 0, 10, "10", "★", []), Tile(1, 0, 30, "30", "", []), Tile(0, 1, None, "2 unserved", "!", [])]
    figure = heat_map(Scale("Cp", [1, 2]), Scale("Cg", [1, 2]), tiles, None, 300)
    assert [list(row) for row in figure.data[1].z] == [[0, 1], [None, None]]


def test_an_instances_name_stays_text():
    assert "<" not in class_bars(["<b>bold</b>"], {"PSO": [1]}, "Distance", 200).data[0].x[0]
