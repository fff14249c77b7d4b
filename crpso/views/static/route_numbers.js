// Each trip's number stands beside one of its stops that is in sight and has room. The rest come with zooming in.
const PIXELS_A_NUMBER = 1300; // of the map's area, so that numbers never hide most of it
const MOST_LARGE_NUMBERS = 40;
const MOST_STOPS_TRIED = 12;

class RouteNumbers {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    /** @type {MarkerPool<{marker: L.Marker, sign: HTMLElement}>} */
    this.pool = new MarkerPool(L.layerGroup().addTo(owner.map));
  }

  /** @param {FreeSpace} space @param {RouteLines["trips"]} trips */
  place(space, trips) {
    const { owner } = this;
    const { stops, highlight } = owner.scene;
    const wanted = trips
      .filter(({ route, layer }) => !owner.faded(route.vehicle) && owner.map.hasLayer(layer))
      .map((trip) => ({ trip, anchors: this.anchors(space, trip.stops) }))
      .filter(({ anchors }) => anchors.length)
      .sort((a, b) => Number(b.trip.route.vehicle === highlight) - Number(a.trip.route.vehicle === highlight));
    const small = wanted.length > MOST_LARGE_NUMBERS;
    for (const { trip, anchors } of wanted.slice(0, (space.size.x * space.size.y) / PIXELS_A_NUMBER)) {
      const { route, text } = trip;
      const height = small ? 13 : 17;
      const spot = this.spot(space, anchors, Math.max(height, (small ? 5.5 : 6.5) * text.length + 7), height);
      if (!spot) continue;
      const { sign, marker } = this.pool.keep([text, route.colour, small], () => this.badge(route, text, small));
      FreeSpace.shift(sign, spot.offset);
      marker.setLatLng(Symbols.at(stops[spot.stop]));
    }
    this.pool.settle();
  }

  /**
   * The stops in sight, from the middle of the trip on.
   * @param {FreeSpace} space @param {number[]} stops
   */
  anchors(space, stops) {
    const all = stops.map((stop) => ({ stop, pixel: space.pixel(this.owner.scene.stops[stop]) }));
    const seen = all.filter(({ pixel }) => space.inSight(pixel));
    const middle = seen.length >> 1;
    return [...seen.slice(middle), ...seen.slice(0, middle).reverse()].slice(0, MOST_STOPS_TRIED);
  }

  /** @param {FreeSpace} space @param {{stop: number, pixel: L.Point}[]} anchors @param {number} width @param {number} height */
  spot(space, anchors, width, height) {
    const [x, y] = [width / 2 + 3, height / 2 + 3];
    /** @type {XY[]} */
    const corners = [
      [x, -y],
      [-x, -y],
      [x, y],
      [-x, y],
    ];
    const tries = [
      ...anchors.map((anchor) => ({ ...anchor, offsets: corners })),
      { ...anchors[0], offsets: FreeSpace.AROUND },
    ];
    for (const { stop, pixel, offsets } of tries) {
      const offset = space.take(pixel, offsets, width, height);
      if (offset) return { stop, offset };
    }
    return null;
  }

  /** @param {RouteShape} route @param {string} text @param {boolean} small */
  badge({ vehicle, colour }, text, small) {
    const { owner } = this;
    const sign = Symbols.element(`number ${small ? "small" : ""}`, text, colour);
    sign.dataset.target = String(vehicle);
    const tip = () => owner.scene.routes.find((route) => route.vehicle === vehicle)?.tip ?? "";
    return {
      sign,
      marker: owner.clickable(Symbols.marker([0, 0], sign, { zIndexOffset: 3500 }), "route", vehicle, tip),
    };
  }
}
