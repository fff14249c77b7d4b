from crpso.views.load_chart import load_chart
from tests.exports.samples import full_day


def test_each_measure_falls_with_deliveries_and_rises_with_pickups_and_reloads():
    plan = full_day().plan
    figure = load_chart(plan.problem, plan.schedules[0], 200)
    assert [trace.y for trace in figure.data] == [(420, 160, 40, 450, 0), (1.5, 0, 0, 0, 0), (2, 0, 0, 3, 0)]
    assert figure.layout.annotations[0].text == "On board (kg) · dashed: limit 500"
    assert [line.y0 for line in figure.layout.shapes] == [500, 4]
