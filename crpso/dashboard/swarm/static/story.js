// Tells one step of the decoding in words.
import { counted, div, element, span } from "./dom.js";

const names = new Intl.ListFormat("en-GB");
const said = (mood, text) => div(`said ${mood}`, text);
const heading = (title, remark) => div("heading", element("strong", {}, title), remark && span("soft", remark));

export function story(ground, scene, state) {
  if (state.finished) return ending(scene);
  const next = scene.placements[state.step];
  const lines = state.placement ? placing(ground, scene, state) : state.parking ? parking(ground, scene, state) : opening(ground, scene);
  if (next) lines[0].append(span("next soft", `Next: ${ground.label(next.customer)}`));
  return lines;
}

function opening(ground, { placements }) {
  const first = ground.label(placements[0].customer);
  return [
    heading("Every route starts empty"),
    said("", `Customers are placed one at a time, smallest priority first, so ${first} begins.`),
    said("", "Each asks the vehicle with the nearest reference point, then the next nearest, until one can take it."),
  ];
}

function placing(ground, { reasons }, { step, placement, routes }) {
  const { customer, vehicle, position, refusals, refused } = placement;
  const lines = [heading(`${step}. Customer ${ground.label(customer)}`, ground.detail(customer))];
  const byReason = new Map();
  for (const [refuser, reason] of refusals) byReason.set(reason, [...(byReason.get(reason) ?? []), String(refuser)]);
  for (const [reason, refusers] of byReason) {
    lines.push(said("no", `Vehicle${refusers.length > 1 ? "s" : ""} ${names.format(refusers)} refused: ${reasons[reason]}.`));
  }
  if (refused > refusals.length) lines.push(said("no", `${counted(refused - refusals.length, "more vehicle")} refused too.`));
  if (vehicle === null) return [...lines, said("no", "No vehicle is left to ask, so it stays unserved.")];

  const { stops } = routes.find((route) => route.vehicle === vehicle);
  const [before, after] = [position - 1, position + 1].map((at) => at in stops && ground.label(stops[at]));
  const cheapest = after ? `between ${before || "the depot"} and ${after}` : `after ${before}`;
  const place = stops.length === 1 ? "as its first stop" : `${cheapest}, the cheapest place that keeps the rules`;
  return [...lines, said("yes", `Vehicle ${vehicle}${refused ? "" : ", whose point is nearest,"} takes it ${place}.`)];
}

function parking(ground, { yardRule }, { parking: { vehicle, passed, refused, yard, dropped } }) {
  const from = yardRule === "nearest" ? "its last stop" : "its reference point";
  const lines = [heading(`Vehicle ${vehicle} looks for a yard`, `nearest to ${from} first`)];
  for (const [cause, told] of [["full", "full"], ["closed", "out of reach in time"]]) {
    const yards = passed.filter(([, why]) => why === cause).map(([index]) => ground.yards[index]);
    if (yards.length) lines.push(said("no", `Yard${yards.length > 1 ? "s" : ""} ${names.format(yards)} ${yards.length > 1 ? "are" : "is"} ${told}.`));
  }
  if (refused > passed.length) lines.push(said("no", `It passes ${counted(refused - passed.length, "more yard")} too.`));
  if (dropped.length) lines.push(said("no", `No yard can take the whole route, so it gives up ${names.format(dropped.map((stop) => ground.label(stop)))}.`));
  return yard === null ? lines : [...lines, said("yes", `It parks at ${ground.yards[yard]}.`)];
}

function ending({ origin, remark }) {
  return [
    heading(origin),
    remark ? said("", remark) : "",
    said("", "Drag a diamond on the map, or a slider below, and the plan follows. Press Play, under the map, to see it built step by step."),
  ];
}
