// Tells one step of the decoding in words.
/** @import { DecodingScene, Parking, Placement, Step } from "./scenes.js" */
/** @import { SwarmMap } from "./swarm_map.js" */
import { div, element, span } from "./dom.js";

const names = new Intl.ListFormat("en-GB");
/** @param {string} mood @param {string} text */
const said = (mood, text) => div(`said ${mood}`, text);
/** @param {string} title */
const heading = (title, remark = "") => div("heading", element("strong", {}, title), remark && span("soft", remark));

/** @param {SwarmMap} map @param {DecodingScene} scene @param {Step} state */
export function narration(map, scene, state) {
  if (state.finished) return ending(scene);
  const next = scene.placements[state.step];
  const lines = state.placement
    ? placing(map, scene, state, state.placement)
    : state.parking
      ? parking(map, scene, state.parking)
      : opening(map, scene);
  if (next) lines[0].append(span("next soft", `Next: ${map.label(next.customer)}`));
  return lines;
}

/** @param {SwarmMap} map @param {DecodingScene} scene */
function opening(map, { placements }) {
  const first = map.label(placements[0].customer);
  return [
    heading("Every route starts empty"),
    said("", `Customers are placed one at a time, smallest priority first, so ${first} begins.`),
    said("", "Each asks the vehicle with the nearest reference point, then the next nearest, until one can take it."),
  ];
}

/** @param {SwarmMap} map @param {DecodingScene} scene @param {Step} state @param {Placement} placement */
function placing(map, { reasons }, { step, routes }, placement) {
  const { customer, vehicle, position, refusals, refused } = placement;
  const lines = [heading(`${step}. Customer ${map.label(customer)}`, map.detail(customer))];
  /** @type {Map<number, string[]>} */
  const byReason = new Map();
  for (const [refuser, reason] of refusals) byReason.set(reason, [...(byReason.get(reason) ?? []), String(refuser)]);
  for (const [reason, refusers] of byReason) {
    lines.push(
      said("no", `Vehicle${refusers.length > 1 ? "s" : ""} ${names.format(refusers)} refused: ${reasons[reason]}.`),
    );
  }
  if (refused > refusals.length)
    lines.push(said("no", `${Symbols.counted(refused - refusals.length, "more vehicle")} refused too.`));
  if (vehicle === null) return [...lines, said("no", "No vehicle is left to ask, so it stays unserved.")];

  const stops = routes.find((route) => route.vehicle === vehicle)?.stops ?? [];
  const [before, after] = [position - 1, position + 1].map((at) => at in stops && map.label(stops[at]));
  const cheapest = after ? `between ${before || "the depot"} and ${after}` : `after ${before}`;
  const place = stops.length === 1 ? "as its first stop" : `${cheapest}, the cheapest place that keeps the rules`;
  return [...lines, said("yes", `Vehicle ${vehicle}${refused ? "" : ", whose point is nearest,"} takes it ${place}.`)];
}

/** @param {SwarmMap} map @param {DecodingScene} scene @param {Parking} parking */
function parking(map, { yardRule }, { vehicle, passed, refused, yard, dropped }) {
  const from = yardRule === "nearest" ? "its last stop" : "its reference point";
  const lines = [heading(`Vehicle ${vehicle} looks for a yard`, `nearest to ${from} first`)];
  for (const [cause, told] of [
    ["full", "full"],
    ["closed", "out of reach in time"],
  ]) {
    const yards = passed.filter(([, why]) => why === cause).map(([index]) => map.yardName(index));
    if (yards.length)
      lines.push(
        said(
          "no",
          `Yard${yards.length > 1 ? "s" : ""} ${names.format(yards)} ${yards.length > 1 ? "are" : "is"} ${told}.`,
        ),
      );
  }
  if (refused > passed.length)
    lines.push(said("no", `It passes ${Symbols.counted(refused - passed.length, "more yard")} too.`));
  if (dropped.length)
    lines.push(
      said(
        "no",
        `No yard can take the whole route, so it gives up ${names.format(dropped.map((stop) => map.label(stop)))}.`,
      ),
    );
  return yard === null ? lines : [...lines, said("yes", `It parks at ${map.yardName(yard)}.`)];
}

/** @param {DecodingScene} scene */
function ending({ origin, remark }) {
  return [
    heading(origin),
    remark ? said("", remark) : "",
    said(
      "",
      "Drag a diamond on the map, or a slider below, and the plan follows. Press Play, under the map, to see it built step by step.",
    ),
  ];
}
