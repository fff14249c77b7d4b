// The product's route map, with routes that are put together in the browser.
import { byId, clamp, counted, div } from "./dom.js";

const MOST_NAMED_PLACES = 30;

export class Ground {
  // folium's script names its map after the element that it fills, so each copy needs a name of its own.
  constructor({ element, script, ground }) {
    const id = `${element}_${byId("maps").childElementCount}`;
    this.title = div("map-title");
    byId("maps").append(div("", this.title, Object.assign(div("map"), { id })));
    new Function(script.replaceAll(element, id))();
    Object.assign(this, JSON.parse(ground), { routeMap, map: routeMap.map });
    this.showRoutes([]);
    this.nameFewPlaces();
  }

  colour(vehicle) {
    return this.colours[vehicle - 1];
  }

  // A stop's tip is its name, and then one line about its order.
  label(stop) {
    return this.scene.stops[stop][3].split("\n").slice(0, -1).join(" ");
  }

  detail(stop) {
    return this.scene.stops[stop][3].split("\n").at(-1).replace(/· (?=\d)/, "· window ");
  }

  position([x, y]) {
    const { low, high } = this.space;
    const digits = clamp(2 - Math.floor(Math.log10(Math.max(high[0] - low[0], high[1] - low[1]) || 1)), 0, 8);
    return (this.scene.geographic ? [y, x] : [x, y]).map((value) => value.toFixed(digits)).join(", ");
  }

  nameFewPlaces() {
    const { stops, yards } = this.scene;
    if (stops.length + yards.length > MOST_NAMED_PLACES) return;
    const name = (point, text, kind) => Symbols.marker(point, Symbols.element(`place-name ${kind}`, text), { interactive: false }).addTo(this.map);
    stops.forEach((stop, index) => name(stop, this.label(index), ""));
    yards.forEach((yard, index) => name(yard.point, this.yards[index], "of-yard"));
  }

  // The view still takes in the yards, because reference points range that far.
  showOnlyStops() {
    const { bounds } = this.routeMap;
    this.showRoutes([], { yards: [] });
    Object.assign(this.routeMap, { bounds }).fit();
    this.map.getContainer().classList.add("only-stops");
  }

  layer(name, symbol, shown = true) {
    return this.routeMap.legend.layer(name, symbol, true, shown);
  }

  // A route is {vehicle, stops, yard, ended}; stops and yards are indices. `rest` overrides parts of the scene.
  showRoutes(routes, rest = {}) {
    const yards = this.scene.yards.map((yard) => ({ ...yard, used: 0 }));
    for (const { yard } of routes) if (yard !== null) yards[yard].used++;
    yards.forEach((yard, index) => (yard.tip = `${this.yards[index]}\nYard: ${yard.used} of ${counted(yard.slots, "slot")} used`));
    this.routeMap.show({ ...this.scene, yards, routes: routes.map((route) => this.drawable(route)), ...rest });
  }

  drawable({ vehicle, stops, yard, ended = true }) {
    const { depot, yards } = this.scene;
    const line = [depot.point, ...stops.map((stop) => this.scene.stops[stop].slice(0, 2))];
    const end = yard !== null ? yards[yard].point : ended && this.returns ? depot.point : null;
    const tip = `Vehicle ${vehicle}\n${counted(stops.length, "stop")}`;
    return { vehicle, stops, line, tip, colour: this.colour(vehicle), lastLeg: end ? [line.at(-1), end] : [], parks: yard !== null };
  }
}
