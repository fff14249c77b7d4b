// Where the decoding stands after a step: 0 is the start, then come the customers, then the yards, then the plan.
/** @import { BareRoute, DecodingScene, Step } from "./scenes.js" */

/** @param {DecodingScene} scene */
export const lastStep = (scene) => scene.placements.length + scene.parkings.length + 1;

/**
 * @param {DecodingScene} scene @param {number} step
 * @returns {Step}
 */
export function stateAt(scene, step) {
  const placements = scene.placements.slice(0, step);
  const parkings = scene.parkings.slice(0, step - placements.length);
  const state = {
    step,
    placed: placements.length,
    parkings: new Map(parkings.map((parking) => [parking.vehicle, parking])),
  };
  if (step >= lastStep(scene)) return { ...state, finished: true, routes: scene.routes, unserved: scene.unserved };

  /** @type {Map<number, BareRoute>} */
  const routes = new Map();
  /** @type {Step["unserved"]} */
  const unserved = [];
  for (const { customer, vehicle, position } of placements) {
    if (vehicle === null) unserved.push([customer, "Every vehicle refused it."]);
    else if (routes.has(vehicle)) routes.get(vehicle)?.stops.splice(position, 0, customer);
    else routes.set(vehicle, { vehicle, stops: [customer], yard: null, ended: false });
  }
  for (const { vehicle, yard, dropped } of parkings) {
    const route = routes.get(vehicle);
    if (route) Object.assign(route, { yard, stops: route.stops.filter((stop) => !dropped.includes(stop)) });
    for (const stop of dropped) unserved.push([stop, `Vehicle ${vehicle} could not park after serving it.`]);
  }
  const parking = parkings.at(-1);
  const placement = parking ? undefined : placements.at(-1);
  return { ...state, placement, parking, unserved, routes: [...routes.values()].filter((route) => route.stops.length) };
}
