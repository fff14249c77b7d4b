import pytest

from crpso.dashboard.examples import EXAMPLES, TEMPLATE, example
from crpso.readers import read
from crpso.solvers import Settings, solve


@pytest.mark.parametrize("method", ["hybrid", "crpso"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_stop_of_an_example_can_be_served_as_it_stands(name, method):
    plan = solve(example(name), Settings(method=method, iterations=1 if method == "hybrid" else None)).plan
    assert (plan.unserved, plan.violations, plan.problem.end) == ((), (), "yard")


def test_the_template_is_complete_and_keeps_its_addresses():
    problem = read(TEMPLATE)
    assert problem.missing == {}
    assert problem.customers[0].extra == {"address": "2 Example Street"}
