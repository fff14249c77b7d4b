// The routes: a line for each trip with arrows along it, the leg that ends it, and its vehicle's number.
const PIXELS_A_NUMBER = 1300; // of the map's area, so that numbers never hide most of it
const MOST_LARGE_NUMBERS = 40;
const MOST_STOPS_TRIED = 12;

class RouteLines {
  /** @param {RouteMap} owner */
  constructor(owner) {
    const { legend } = owner;
    this.owner = owner;
    this.layer = legend.layer("Routes", "route", "With the vehicle's number and its direction.");
    this.laterLayer = legend.layer("Later trips", "later", "After a reload. 3·2 is vehicle 3's second trip.");
    this.returnLayer = legend.layer("Back to depot", "return");
    this.legLayer = legend.layer("Leg to yard", "leg");
    /** @type {{route: RouteShape, stops: number[], text: string, line: XY[], arrows: L.Polyline, layer: L.LayerGroup, badge?: {sign: HTMLElement, marker: L.Marker}}[]} */
    this.trips = [];
  }

  /** @param {Scene} scene */
  draw({ routes }) {
    const layers = [this.layer, this.laterLayer, this.returnLayer, this.legLayer];
    for (const layer of layers) layer.clearLayers();
    this.trips = [];
    for (const route of routes) this.addRoute(route);
    for (const layer of layers) this.owner.legend.list(layer, layer.getLayers().length);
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

  /**
   * Each number stands beside one of its trip's stops that is in sight and has room. The rest come with zooming in.
   * @param {FreeSpace} space
   */
  number(space) {
    const { owner } = this;
    const { stops, highlight } = owner.scene;
    const wanted = this.trips.flatMap((trip) => {
      if (trip.badge) trip.layer.removeLayer(trip.badge.marker);
      if (owner.faded(trip.route.vehicle) || !owner.map.hasLayer(trip.layer)) return [];
      const seen = trip.stops.map((stop) => ({ stop, pixel: space.pixel(stops[stop]) }));
      const anchors = seen.filter(({ pixel }) => space.inSight(pixel));
      const middle = anchors.length >> 1;
      return anchors.length
        ? [{ trip, anchors: [...anchors.slice(middle), ...anchors.slice(0, middle).reverse()] }]
        : [];
    });
    const small = wanted.length > MOST_LARGE_NUMBERS;
    let room = (space.size.x * space.size.y) / PIXELS_A_NUMBER;
    wanted.sort((a, b) => Number(b.trip.route.vehicle === highlight) - Number(a.trip.route.vehicle === highlight));
    for (const { trip, anchors } of wanted) {
      if (room < 1) break;
      const height = small ? 13 : 17;
      const width = Math.max(height, (small ? 5.5 : 6.5) * trip.text.length + 7);
      const [x, y] = [width / 2 + 3, height / 2 + 3];
      /** @type {XY[]} */
      const corners = [
        [x, -y],
        [-x, -y],
        [x, y],
        [-x, y],
      ];
      const tries = [corners, FreeSpace.AROUND].flatMap((offsets) =>
        anchors.slice(0, MOST_STOPS_TRIED).map((anchor) => ({ ...anchor, offsets })),
      );
      for (const { stop, pixel, offsets } of tries) {
        const offset = space.take(pixel, offsets, width, height);
        if (!offset) continue;
        const { sign, marker } = this.badgeOf(trip);
        sign.classList.toggle("small", small);
        FreeSpace.shift(sign, offset);
        marker.setLatLng(Symbols.at(stops[stop])).addTo(trip.layer);
        room--;
        break;
      }
    }
  }

  /** @param {RouteLines["trips"][0]} trip */
  badgeOf(trip) {
    if (trip.badge) return trip.badge;
    const { vehicle, colour, tip } = trip.route;
    const sign = Symbols.element("number", trip.text, colour);
    sign.dataset.target = String(vehicle);
    const marker = Symbols.marker([0, 0], sign, { zIndexOffset: 3500 });
    trip.badge = { sign, marker: this.owner.clickable(marker, "route", vehicle, tip) };
    return trip.badge;
  }
}
