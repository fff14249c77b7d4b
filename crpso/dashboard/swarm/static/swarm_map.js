// The product's route map, with routes that are put together in the browser.
/** @import { BareRoute, ComponentArguments, ProblemScene } from "./scenes.js" */
import { byId, clamp, div, element } from "./dom.js";

const MOST_NAMED_STOPS = 25;

export class SwarmMap {
  /**
   * folium's script names its map after the element that it fills, so each copy needs a name of its own.
   * @param {ComponentArguments} args
   */
  constructor(args) {
    const id = `${args.element}_${byId("maps").childElementCount}`;
    this.title = div("map-title");
    byId("maps").append(div("", this.title, element("div", { className: "map", id })));
    /** @type {L.Map} */
    this.map = new Function(args.script.replaceAll(args.element, id))();
    /** @type {ProblemScene} */
    this.problem = JSON.parse(args.problem);
    this.scene = this.problem.scene;
    this.routeMap = new RouteMap(this.map);
    window.routeMap = this.routeMap;
    this.showRoutes([]);
    this.nameFewStops();
  }

  get vehicles() {
    return this.problem.colours.map((_, index) => index + 1);
  }

  /** @param {number} vehicle */
  colour(vehicle) {
    return this.problem.colours[vehicle - 1];
  }

  /** @param {number} stop */
  label(stop) {
    return this.scene.stops[stop][3];
  }

  /** @param {number} stop */
  detail(stop) {
    return this.scene.stops[stop][4].replace(/· (?=\d)/, "· window ");
  }

  /** @param {number} yard */
  yardName(yard) {
    return this.scene.yards[yard].name;
  }

  /** @param {XY} point */
  position([x, y]) {
    const { low, high } = this.problem.space;
    const digits = clamp(2 - Math.floor(Math.log10(Math.max(high[0] - low[0], high[1] - low[1]) || 1)), 0, 8);
    return (this.scene.geographic ? [y, x] : [x, y]).map((value) => value.toFixed(digits)).join(", ");
  }

  nameFewStops() {
    const { stops } = this.scene;
    if (stops.length > MOST_NAMED_STOPS) return;
    const names = stops.map((stop) => Symbols.element("place-name", stop[3]));
    for (const [index, stop] of stops.entries())
      Symbols.marker(stop, names[index], { interactive: false }).addTo(this.map);
    this.routeMap.arrangers.push((space) => {
      for (const stop of stops) {
        const width = Math.min(8 * stop[3].length, 110);
        space.claim(space.pixel(stop).add([8 + width / 2, 9]), width, 14);
      }
    });
  }

  /**
   * A layer whose entry is always in the legend.
   * @param {string} name @param {string} symbol @param {string} meaning
   */
  layer(name, symbol, meaning, colour = "") {
    const { legend } = this.routeMap;
    return legend.list(legend.layer(name, symbol, meaning, colour));
  }

  /** @param {BareRoute[]} routes @param {Partial<Scene>} rest */
  showRoutes(routes, rest = {}) {
    this.routeMap.show({ ...this.scene, routes: routes.map((route) => this.shapeOf(route)), ...rest });
  }

  /**
   * @param {BareRoute} route
   * @returns {RouteShape}
   */
  shapeOf({ vehicle, stops, yard, ended = true, tripSizes = [stops.length] }) {
    const depot = this.scene.depots[this.problem.depots[vehicle - 1]].point;
    const lastEnd = yard !== null ? this.scene.yards[yard].point : ended && this.problem.returns ? depot : null;
    const ahead = stops.map((stop) => /** @type {XY} */ (this.scene.stops[stop].slice(0, 2)));
    const trips = tripSizes.map((count) => {
      const line = [depot, ...ahead.splice(0, count)];
      const end = ahead.length ? depot : lastEnd;
      return { count, line, lastLeg: end ? [line[count], end] : [] };
    });
    const tip = `Vehicle ${vehicle}\n${Symbols.counted(stops.length, "stop")}`;
    return { vehicle, stops, yard, trips, tip, colour: this.colour(vehicle) };
  }
}
