// The routes: a line for each trip with arrows along it, and the leg that ends it.
class RouteLines {
  /** @param {RouteMap} owner */
  constructor(owner) {
    const { legend } = owner;
    this.owner = owner;
    this.layer = legend.layer("Routes", "route", "With the vehicle's number and its direction.");
    this.laterLayer = legend.layer("Later trips", "later", "After a reload. 3·2 is vehicle 3's second trip.");
    this.returnLayer = legend.layer("Back to depot", "return");
    this.legLayer = legend.layer("Leg to yard", "leg");
    /** @type {{route: RouteShape, stops: number[], text: string, line: XY[], arrows: L.Polyline, layer: L.LayerGroup}[]} */
    this.trips = [];
  }

  /** @param {Scene} scene */
  draw({ routes }) {
    const layers = [this.layer, this.laterLayer, this.returnLayer, this.legLayer];
    for (const layer of layers) layer.clearLayers();
    this.trips = [];
    for (const route of routes) this.addRoute(route);
    for (const layer of layers) this.owner.legend.list(layer, layer.getLayers().length);
    // Under the stops, in the order in which they were drawn.
    const lines = layers.flatMap((layer) => layer.getLayers()).filter((line) => line instanceof L.Path);
    for (const line of lines.reverse()) line.bringToBack();
    this.drawArrows();
  }

  /** @param {RouteShape} route */
  addRoute(route) {
    const { owner } = this;
    const { shading, highlight } = owner.scene;
    const faded = owner.faded(route.vehicle);
    const weight = owner.weight + (route.vehicle === highlight ? 1.6 : 0);
    const [color, opacity] = shading ? [Symbols.MUTED, 0.55] : [route.colour, 0.92];
    const style = { color, weight, opacity: faded ? 0.16 : opacity, renderer: owner.renderer };
    let first = 0;
    for (const [index, { count, line, lastLeg }] of route.trips.entries()) {
      const tip = route.trips.length > 1 ? route.tip.replace("\n", `, trip ${index + 1}\n`) : route.tip;
      /** @type {(points: XY[], layer: L.LayerGroup, options: L.PolylineOptions) => void} */
      const add = (points, layer, options) => {
        const drawn = L.polyline(points.map(Symbols.at), { ...style, ...options });
        if (points.length) owner.clickable(drawn, "route", route.vehicle, tip).addTo(layer);
      };
      const layer = index ? this.laterLayer : this.layer;
      if (index) {
        add(line, layer, { className: "later", weight: 1.4 * weight + 1.4 });
        add(line, layer, { color: owner.paper, weight: 0.55 * weight + 0.4, opacity: 1 });
      } else add(line, layer, { className: "route" });
      const parks = route.yard !== null && index === route.trips.length - 1;
      if (parks) add(lastLeg, this.legLayer, { className: "leg", dashArray: "6 6" });
      else add(lastLeg, this.returnLayer, { className: "leg return", dashArray: `0.1 ${2 * weight + 1}` });
      const arrows = L.polyline([], { ...style, weight: weight * 0.85, interactive: false, className: "arrows" });
      const text = index ? `${route.vehicle}·${index + 1}` : String(route.vehicle);
      const stops = route.stops.slice(first, first + count);
      this.trips.push({ route, stops, text, layer, line: faded ? [] : line, arrows: arrows.addTo(layer) });
      first += count;
    }
  }

  drawArrows() {
    const { map, weight } = this.owner;
    const spacing = this.trips.length > 30 ? 150 : 60;
    for (const { line, arrows } of this.trips) arrows.setLatLngs(Symbols.arrows(map, line, 2 + 1.4 * weight, spacing));
  }
}
