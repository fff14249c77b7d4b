from crpso.views.sweep_charts import Scale, Tile, class_bars, heat_map


def test_cells_without_a_comparable_result_stay_grey():
    tiles = [Tile(0, 0, 10, "10", "★", []), Tile(1, 0, 30, "30", "", []), Tile(0, 1, None, "2 unserved", "!", [])]
    figure = heat_map(Scale("Cp", [1, 2]), Scale("Cg", [1, 2]), tiles, None, 300)
    assert [list(row) for row in figure.data[1].z] == [[0, 1], [None, None]]


def test_an_instances_name_stays_text():
    assert "<" not in class_bars(["<b>bold</b>"], {"PSO": [1]}, "Distance", 200).data[0].x[0]
