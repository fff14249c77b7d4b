import json
import subprocess
import sys
from dataclasses import MISSING, fields, replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.exports import export, is_saved_plan, load, result_to_dict
from crpso.model import Route
from tests.exports.samples import (
    FORMAT_1,
    awkward,
    comparable,
    every_field,
    four_served,
    on_own_matrices,
    on_roads,
    result_of,
)
from tests.samples import four_customers
from tests.strategies import problems

FIXTURES = [
    ("plan.json", every_field),
    ("own_matrices.json", on_own_matrices),
    ("roads.json", on_roads),
    ("broken_rule.json", awkward),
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


@pytest.mark.parametrize("make", [every_field, awkward, four_served, on_own_matrices, on_roads])
def test_a_result_comes_back_as_it_was(make):
    assert comparable(load(export(make(), ".json"))) == comparable(make())


def test_the_sample_sets_every_field_so_that_a_new_one_cannot_go_unsaved():
    result = every_field()
    problem = result.plan.problem
    parts = result, result.settings, problem, problem.depot, problem.customers[0], problem.yards[0], problem.fleet[0]
    unset = [
        field.name
        for part in (*parts, problem.pins[0], problem.travel)
        for field in fields(part)
        if getattr(part, field.name) == (field.default if field.default_factory is MISSING else field.default_factory())
    ]
    assert unset == ["history"]


@pytest.mark.parametrize(("file", "make"), FIXTURES)
def test_a_plan_of_format_1_still_opens(file, make):
    assert comparable(load(FORMAT_1 / file)) == comparable(make())


@pytest.mark.parametrize(("file", "make"), FIXTURES)
def test_format_1_still_has_each_field_that_it_promised(file, make):
    assert set(paths(json.loads((FORMAT_1 / file).read_bytes()))) <= set(paths(result_to_dict(make())))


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
        (lambda text: text.replace('"format":1', '"format":2'), r"newer crpso \(format 2"),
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


@pytest.mark.parametrize("junk", [None, "x", -1, 0.5, 1e300, 10**400, [], [[]], {}, True], ids=lambda j: str(j)[:6])
@pytest.mark.parametrize("make", [every_field, on_roads])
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
