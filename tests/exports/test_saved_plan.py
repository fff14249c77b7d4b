import json
import subprocess
import sys
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.exports import export, is_saved_plan, load, result_to_dict
from crpso.model import Route
from crpso.model.fields import fields_of
from crpso.travel import StraightLines
from tests.exports.samples import (
    BEST_ROUTES,
    FORMAT_1,
    FORMAT_2,
    awkward,
    comparable,
    every_field,
    four_served,
    full_day,
    on_own_matrices,
    on_roads,
    on_rounded_legs,
    result_of,
)
from tests.samples import four_customers
from tests.strategies import problems

FIXTURES = [
    (FORMAT_1 / "plan.json", every_field),
    (FORMAT_1 / "own_matrices.json", on_own_matrices),
    (FORMAT_1 / "roads.json", on_roads),
    (FORMAT_1 / "broken_rule.json", awkward),
    (FORMAT_2 / "full_day.json", full_day),
    (FORMAT_2 / "rounded.json", on_rounded_legs),
]


def strictly(content):
    return json.loads(content, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


def paths(value, path=()):
    yield path
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield from paths(value[key], (*path, key))


def test_the_fields_that_other_programs_rely_on():
    document = strictly(export(result_of(four_customers(), [Route(1, ("A", "B"), "East")]), ".json"))
    assert (document["format"], document["distance"], document["seconds"]) == (1, 15, 0.5)
    assert [(route["stops"], route["yard"]) for route in document["routes"]] == [(["A", "B"], "East")]
    assert [left["id"] for left in document["unserved"] if left["reason"]] == ["C", "D"]
    assert document["lower_bound"] is None


@pytest.mark.parametrize("make", [every_field, full_day, awkward, four_served, on_own_matrices, on_roads])
def test_a_result_comes_back_as_it_was(make):
    assert comparable(load(export(make(), ".json"))) == comparable(make())


def later_fields():
    """Each field declared after format 1 that the full day sets, with the part of the problem that holds it."""
    problem = full_day().plan.problem
    holders = {"problem": replace(problem, deliveries_first=True), "customers": problem.customers[0]}
    for part, holder in (holders | {"fleet": problem.fleet[0]}).items():
        for name, field in fields_of(type(holder)).items():
            if field.since > 1 and getattr(holder, name) != field.default:
                yield pytest.param(part, field, getattr(holder, name), id=f"{part}.{name}")


@pytest.mark.parametrize(("part", "field", "value"), list(later_fields()))
def test_each_later_field_comes_back_and_only_one_that_shapes_the_plan_needs_format_2(part, field, value):
    problem, changes = four_customers(), {field.name: value}
    if field.unit == "depot":
        changes = {field.name: problem.depot.id}
    elif field.name == "break_minutes":
        changes |= {"break_from": 1, "break_until": 2}
    if part != "problem":
        first, *others = getattr(problem, part)
        changes = {part: (replace(first, **changes), *others)}
    result = result_of(replace(problem, **changes), BEST_ROUTES)
    assert load(export(result, ".json")) == result
    assert result_to_dict(result)["format"] == (2 if field.shapes_plan else 1)


def test_rounded_legs_and_a_reload_need_format_2():
    rounded = result_of(four_customers(travel=StraightLines("round")), BEST_ROUTES)
    reloading = result_of(four_customers(), [Route(1, ("A", "B"), "East", reloads=("B",))])
    for result in (rounded, reloading):
        assert (result_to_dict(result)["format"], load(export(result, ".json"))) == (2, result)


def test_a_route_gives_its_trips_its_pauses_and_what_its_cost_is_made_of():
    document = strictly(export(full_day(), ".json"))
    van, bike = document["routes"]
    assert (van["stops"], van["trips"], van["depot"]) == (["A1", "A2", "B"], [["A1", "A2"], ["B"]], "F")
    assert (bike["trips"], bike["reloads"], bike["break"]) == ([["C"]], [], None)
    (reload,) = van["reloads"]
    assert (reload["end"] - reload["start"], van["break"]["end"] - van["break"]["start"]) == pytest.approx((20, 30))
    parts = 50, van["distance"] / 2, (van["finish"] - van["leave"]) / 3
    assert (van["fixed_cost"], van["distance_cost"], van["time_cost"]) == pytest.approx(parts)
    assert document["cost"] == pytest.approx(sum(parts) + bike["distance"] + 35)
    assert (van["visits"][2]["spare"], bike["visits"][0]["spare"]) == (pytest.approx(5), None)
    assert (document["penalties"], document["short_of_margin"]) == (35, ["B"])


def test_trips_that_are_not_the_stops_are_refused():
    document = result_to_dict(full_day())
    document["routes"][0]["stops"].reverse()
    with pytest.raises(InputError, match="trips of vehicle 1 are not its stops"):
        load(json.dumps(document).encode())


@pytest.mark.parametrize(("written_with_departure", "shift"), [(True, 10), (False, 100)])
def test_a_plan_with_second_windows_keeps_the_times_that_it_was_saved_with(written_with_departure, shift):
    """Taking A's first window finishes soonest, after a long wait for B. Its second makes the shift shortest."""
    problem = four_customers()
    a, b, *others = problem.customers
    stops = replace(a, windows=((0, 5), (200, 300)), service=0), replace(b, windows=((100, 400),), service=0)
    result = result_of(replace(problem, customers=(*stops, *others), end="open"), [Route(1, ("A", "B"))])
    document = result_to_dict(result)
    if not written_with_departure:
        del document["problem"]["departure"]
    assert (document["format"], load(json.dumps(document).encode()).plan.schedules[0].shift) == (1, shift)


def test_matrices_of_far_more_places_than_the_problem_are_refused_unread():
    document = result_to_dict(on_own_matrices())
    document["problem"]["travel"]["places"] *= 4000
    with pytest.raises(InputError, match="matrices list 28,000 places, but its problem has 7"):
        load(json.dumps(document).encode())


@pytest.mark.parametrize(("file", "make"), FIXTURES)
def test_a_plan_of_each_format_still_opens_with_its_times(file, make):
    assert comparable(load(file)) == comparable(make())
    saved = [time for route in json.loads(file.read_bytes())["routes"] for time in (route["leave"], route["finish"])]
    assert [time for each in load(file).plan.schedules for time in (each.leave, each.finish)] == pytest.approx(saved)


@pytest.mark.parametrize(("file", "make"), FIXTURES)
def test_each_format_still_has_each_field_that_it_promised(file, make):
    assert set(paths(json.loads(file.read_bytes()))) <= set(paths(result_to_dict(make())))


@given(problems(), st.randoms(use_true_random=False))
def test_any_plan_is_strict_json_and_comes_back_even_with_legs_that_have_no_road(problem, random):
    stops = [customer.id for customer in problem.customers if random.random() < 0.8]
    result = result_of(problem, [Route(1, stops, problem.yards[0].id if problem.end == "yard" else None)])
    again = load(json.dumps(strictly(export(result, ".json"))).encode())
    assert (again.plan.problem, again.plan.routes, again.changes) == (problem, result.plan.routes, ())
    assert (again.plan.distance, again.plan.violations) == (result.plan.distance, result.plan.violations)


def test_the_checker_has_the_last_word_on_a_file_changed_by_hand():
    document = result_to_dict(four_served(optimal=True, lower_bound=30.0))
    document["routes"][0]["stops"].append(document["routes"][1]["stops"].pop(0))
    result = load(json.dumps(document).encode())
    assert [broken.rule for broken in result.plan.violations][:1] == ["capacity"]
    assert result.plan.distance > 30
    assert (result.optimal, result.lower_bound) == (False, None)
    assert "differ from its saved figures" in result.changes[0]


def test_a_particle_that_no_longer_fits_the_fleet_is_dropped():
    result = every_field()
    short = replace(result.particle, reference_points=result.particle.reference_points[:2])
    assert load(export(replace(result, particle=short), ".json")).reference_points == {}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_output_redirected_on_windows_opens(encoding):
    content = export(every_field(), ".json").decode().encode(encoding)
    assert is_saved_plan(content)
    assert load(content).plan == every_field().plan


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text.replace('"format":1', '"format":99'), r"newer crpso \(format 99"),
        (lambda text: text[:900], "damaged: its JSON breaks off at line 1"),
        (
            lambda text: text.replace('"demand":5.0', '"demand":"x"'),
            r"problem.customers\[1\].demand should be a number",
        ),
        (lambda text: text.replace('"demand":5.0', '"demand":NaN'), r"customers\[1\].demand should be a number"),
        (lambda text: text.replace('"seed":', '"sead":'), "settings.seed is missing"),
        (lambda text: text.replace('["A","B"]', '["A","Z"]'), "damaged: Vehicle 1 visits Z"),
        (lambda text: '{"type": "FeatureCollection"}', "not a plan saved by crpso"),
        (lambda text: "[" * 100_000, "not a plan saved by crpso"),
        (lambda text: "", "not a plan saved by crpso"),
    ],
)
def test_a_bad_file_is_told_what_is_wrong_with_it(spoil, message, tmp_path):
    (tmp_path / "monday.json").write_text(spoil(export(four_served(), ".json").decode()))
    with pytest.raises(InputError, match=f"^monday.json .*{message}"):
        load(tmp_path / "monday.json")


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read gone\.json"):
        load(tmp_path / "gone.json")


JUNK = [None, "x", -1, 1e300, 0.5, 10**400, [], [[]], {}, True]


@pytest.mark.parametrize(
    ("make", "junk"),
    [*product([every_field, on_roads], JUNK), *product([full_day], JUNK[:4])],
    ids=lambda value: getattr(value, "__name__", str(value)[:6]),
)
def test_junk_in_any_field_gives_a_result_or_an_input_error(make, junk):
    text, refused = export(make(), ".json"), 0
    places = list(paths(json.loads(text)))[1:]
    for *parents, key in places:
        holder = document = json.loads(text)
        for parent in parents:
            holder = holder[parent]
        holder[key] = junk
        try:
            strictly(export(load(json.dumps(document).encode()), ".json"))
        except InputError:
            refused += 1
    assert refused > len(places) / 4


def test_json_needs_no_heavy_library():
    script = f"""
import sys
from crpso import exports, store
exports.export(exports.load({str(FORMAT_1 / "plan.json")!r}), ".json")
print(*sorted({{"folium", "pandas", "numba", "streamlit", "xlsxwriter", "jinja2", "scipy"}} & set(sys.modules)))"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
