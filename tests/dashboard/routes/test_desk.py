from crpso.dashboard.routes.desk import Desk, Memory
from crpso.dashboard.state import Workspace
from crpso.solvers.replanning import move_stop
from tests.solvers.replanning.results import given_routes


def test_a_slow_change_does_not_overwrite_a_newer_plan():
    result, newer = given_routes(), given_routes()
    space = Workspace("local", result.plan.problem, result=result)
    desk = Desk(space, result, space.revision, Memory(result))
    space.set_result(newer)
    assert not desk.change(move_stop(result, "C", 1))
    assert space.result is newer
