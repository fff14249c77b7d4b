import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.swarm.example import small_particle, small_problem
from crpso.dashboard.swarm.paper_run import EXAMPLE_ITERATIONS, EXAMPLE_PARTICLES
from crpso.model.units import format_distance
from crpso.solvers import Settings, solve
from crpso.solvers.trace import random_particle, trace
from tests.browser import server as driving
from tests.browser.server import go_to, set_number, settle, upload

NAMES = ["<b>Bold</b> & Sons", "{{7*7}} ${1+1}", "<img src=x> `n` </script>"]
FIRST_TERRITORY_OF_EACH_STOP = """() => {
  const areas = [...document.querySelectorAll("path.territory")];
  return routeMap.scene.stops.map(([x, y]) => {
    const pixel = routeMap.map.latLngToLayerPoint([y, x]);
    return areas.findIndex((area) => area.isPointInFill(new DOMPoint(pixel.x, pixel.y)));
  });
}"""

SENT_AROUND_A_SLOW_ANSWER = """async () => {
  const { ChangeQueue } = await import(new URL("change_queue.js", location.href));
  const [sent, timers] = [[], []];
  window.setTimeout = (callback) => timers.push(callback) && 0;
  const queue = new ChangeQueue((message) => sent.push(message));
  for (const value of [1, 2, 3]) queue.post({ part: "limits", index: 0, value });
  timers.pop()();
  queue.acknowledge(sent[0].batch);
  return sent.map(({ changes }) => changes.map(({ value }) => value));
}"""


def component_of(page):
    """The last view's frame lingers, under the new one, until the script ends."""
    return page.locator(".st-key-swarm-component iframe").first.content_frame


@pytest.fixture
def component(page, server):
    page.goto(f"{server.url}/swarm")
    expect(component_of(page).locator("#narration")).to_contain_text("A made-up particle")
    return component_of(page)


def press(component, name, times=1):
    for _ in range(times):
        component.get_by_role("button", name=name, exact=True).click()


def shapes(component, kind):
    return component.locator(f"path.{kind}").evaluate_all("paths => paths.map(path => path.getAttribute('d'))")


def expect_distance_of(component, particle, yard_rule="nearest"):
    distance = trace(small_problem(), particle, yard_rule).plan.distance
    expect(component.get_by_label("Distance", exact=True)).to_have_text(format_distance(distance, False))


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_steps_through_a_decoding_to_the_plan(page, component):
    narration = component.locator("#narration")
    press(component, "To the start")
    expect(narration).to_contain_text("so A begins")
    expect(component.locator("path.route")).to_have_count(0)

    press(component, "Next", 6)
    expect(narration).to_contain_text(
        re.compile("Customer D.*Next: H.*Vehicle 1 refused: .*load limit.*2 takes it after G")
    )
    expect(component.locator("#customers .current .chip.no")).to_have_text("1")
    expect(component.locator("path.refused")).to_have_count(1)
    press(component, "Next", 2)
    expect(narration).to_contain_text(re.compile("Customer E.*2 refused: .*time window.*between the depot and A"))
    expect(component.locator("path.leg")).to_have_count(0)

    press(component, "Next", 2)
    expect(narration).to_contain_text(re.compile("Vehicle 2 looks for a yard.*North is full.*parks at West"))
    built = shapes(component, "route"), shapes(component, "leg")
    press(component, "Next")
    expect(component.locator(".caption")).to_have_text("The plan")
    assert (shapes(component, "route"), shapes(component, "leg")) == built
    assert len(built[1]) == 2

    press(component, "Play")
    expect(narration).to_contain_text(re.compile(r"\d\. Customer"))
    assert page.blocked == []


def test_the_plan_follows_a_reference_point_while_it_is_dragged(page, component):
    expect_distance_of(component, small_particle())
    routes, territories = shapes(component, "route"), shapes(component, "territory")
    page.mouse.move(*centre(component.get_by_role("button", name="Reference point of vehicle 2")))
    page.mouse.down()
    # Just past the corner of the search range, where the point is held back.
    west, depot = centre(component.locator(".yard").first), centre(component.locator(".depot"))
    page.mouse.move(west[0] - 8, depot[1] + 8, steps=6)
    moved = replace(small_particle(), reference_points=np.array([[26.0, 34.0], [0.0, 0.0]]))
    expect(component.locator("#vehicles .point").last).to_have_text("at 0, 0")
    expect_distance_of(component, moved)
    assert shapes(component, "route") != routes
    assert shapes(component, "territory") != territories
    page.mouse.up()

    expect(component.locator("body")).to_have_attribute("aria-busy", "false")
    page.reload()
    expect(component.locator("#vehicles .point").last).to_have_text("at 0, 0")
    page.get_by_role("button", name="Undo changes").click()
    expect_distance_of(component, small_particle())
    component.get_by_role("button", name="Reference point of vehicle 1").press("ArrowRight")
    expect(component.locator("#vehicles .point").first).to_have_text("at 28, 34")


def test_a_priority_a_load_limit_and_the_yard_rule_each_change_the_plan(page, component):
    particle = small_particle()
    page.get_by_text("Yard nearest the reference point").click()
    expect_distance_of(component, particle, "reference")

    component.get_by_label("Priority of E").fill("0")
    particle.priorities[4] = 0
    expect_distance_of(component, particle, "reference")
    expect(component.locator("#customers .row", has_text="E").locator(".rank")).to_have_text("1")

    component.get_by_label("Load limit of vehicle 1").fill("0")
    particle.load_limits[0] = 0
    expect_distance_of(component, particle, "reference")
    expect(component.locator("#figures")).to_contain_text("left out")

    page.get_by_text("The two priority matrices in full").click()
    expect(page.get_by_test_id("stDataFrame")).to_have_count(2)


def test_an_answer_that_comes_after_a_retry_still_lets_the_latest_change_through(component):
    assert component.locator("body").evaluate(SENT_AROUND_A_SLOW_ANSWER) == [[1], [1], [3]]


def test_records_a_run_in_one_click_and_replays_it(page, component):
    settings = Settings(method="crpso", particles=EXAMPLE_PARTICLES, iterations=EXAMPLE_ITERATIONS, threads=1)
    run = solve(small_problem(), settings, record=True)
    page.get_by_text("Replay a run").click()
    page.get_by_role("button", name="Run the paper's CRPSO").click()
    expect(component.locator(".caption")).to_have_text(f"Iteration 1 of {EXAMPLE_ITERATIONS}")
    distance, cloud = component.get_by_label("Distance", exact=True), component.locator("canvas.cloud >> nth=0")
    expect(distance).to_have_text(format_distance(run.curve[0].best, False))
    expect(component.get_by_label("Inertia now")).to_have_text("0.90")
    scattered = cloud.evaluate("canvas => canvas.toDataURL()")

    component.get_by_label("Iteration", exact=True).fill(str(EXAMPLE_ITERATIONS - 4))
    press(component, "Play")
    expect(component.locator(".caption")).to_have_text(f"Iteration {EXAMPLE_ITERATIONS} of {EXAMPLE_ITERATIONS}")
    expect(distance).to_have_text(format_distance(run.plan.distance, False))
    expect(component.get_by_label("Spread now")).to_have_text(f"{run.history[-1].diversity:.1%}")
    expect(component.get_by_label("Inertia now")).to_have_text("0.40")
    assert cloud.evaluate("canvas => canvas.toDataURL()") != scattered

    page.get_by_text("Open a particle").click()
    page.get_by_role("button", name="Best of the run").click()
    expect(component.locator("#narration")).to_contain_text("Best particle")
    expect_distance_of(component, run.particle)


def test_territories_on_geographic_data_are_the_decoders_first_choices(page, component):
    problem = example(FIRST_EXAMPLE)
    page.get_by_text("Your data").click()
    expect(component.locator("#narration")).to_contain_text("A random particle")
    first_choices = trace(problem, random_particle(problem, 1)).vehicle_priority[:, 0]
    drawn = np.array(component.locator("body").evaluate(FIRST_TERRITORY_OF_EACH_STOP))
    # A stop may lie within a pixel of a border.
    assert problem.geographic
    assert (drawn != first_choices).sum() <= 1


def test_opens_and_replays_the_plan_pages_run_and_names_stay_text(page, server, tmp_path):
    rows = [f"{n},{name},customer,52.{n},5.0,1,," for n, name in enumerate(NAMES, 1)]
    lines = ["id,name,type,lat,lon,demand,capacity,vehicles", "D,Hub,depot,52.0,5.0,,2,2", *rows]
    (tmp_path / "names.csv").write_text("\n".join(lines), encoding="utf-8")
    page.goto(server.url)
    upload(page, tmp_path / "names.csv")
    expect(page.locator(".heading")).to_contain_text("3 stops")
    settle(page)
    set_number(page, "Iterations", 2)
    driving.solve(page)

    go_to(page, "Swarm")
    page.get_by_text("Your data").click()
    component = component_of(page)
    expect(component.locator("#narration")).to_contain_text("Decoding alone gives another plan")
    expect(component.locator(".place-name")).to_have_text(NAMES)
    component.get_by_role("button", name=NAMES[2]).click()
    expect(component.locator("#narration strong")).to_contain_text(f"Customer {NAMES[2]}")
    expect(component.locator("b, #panel img")).to_have_count(0)

    page.get_by_text("Replay a run").click()
    expect(component.locator(".caption")).to_contain_text("Iteration 0 of")
    expect(page.get_by_text("Local search improves each plan")).to_be_visible()
