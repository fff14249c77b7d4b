// Each vehicle's reference point: a diamond above all other symbols, with a faint band to its route.
const MOST_NUMBERED_POINTS = 40;

class ReferencePoints {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    this.layer = owner.legend.layer("Reference points", "reference", "A stop asks the nearest point's vehicle first.");
    this.tieLayer = owner.legend.layer("Point's route", "band", "Joins a point to its route. Nobody drives here.");
    /** @type {MarkerPool<{marker: L.Marker, sign: HTMLElement}>} */
    this.pool = new MarkerPool(this.layer);
    /** @type {{sign: HTMLElement, point: XY, size: number}[]} */
    this.signs = [];
  }

  /** @param {Scene} scene */
  draw({ references, routes, stops }) {
    const { owner } = this;
    const routeOf = new Map(routes.map((route) => [route.vehicle, route]));
    const many = references.length > MOST_NUMBERED_POINTS;
    this.tieLayer.clearLayers();
    this.signs = references.map(({ vehicle, point, colour }) => {
      const opacity = owner.faded(vehicle) ? 0.2 : 1;
      /** @param {StopRow} stop */
      const away = (stop) => Math.hypot(stop[0] - point[0], stop[1] - point[1]);
      const visited = routeOf.get(vehicle)?.stops.map((index) => stops[index]);
      if (visited) {
        const nearest = visited.reduce((a, b) => (away(b) < away(a) ? b : a));
        const style = { color: colour, weight: 3 * owner.weight, opacity: 0.25 * opacity, renderer: owner.renderer };
        Symbols.band([point, nearest], { ...style, className: "tie" })
          .addTo(this.tieLayer)
          .bringToBack();
      }
      const { marker, sign } = this.pool.keep([vehicle, colour, many], () => this.diamond(vehicle, colour, many));
      marker.setLatLng(Symbols.at(point)).setOpacity(opacity);
      return { sign, point, size: many ? 7 : 16 };
    });
    this.pool.settle();
    owner.legend.list(this.layer, references.length);
    owner.legend.list(this.tieLayer, this.tieLayer.getLayers().length);
  }

  /** @param {number} vehicle @param {string} colour @param {boolean} small */
  diamond(vehicle, colour, small) {
    const sign = Symbols.element(`reference ${small ? "small" : ""}`, small ? "" : vehicle, colour);
    sign.dataset.vehicle = String(vehicle);
    const marker = Symbols.marker([0, 0], sign, { zIndexOffset: 4000 });
    return {
      sign,
      marker: this.owner.clickable(marker, "reference", vehicle, `Reference point of vehicle ${vehicle}`),
    };
  }

  /** @param {FreeSpace} space */
  float(space) {
    if (!this.owner.map.hasLayer(this.layer)) return;
    for (const { sign, point, size } of this.signs) space.float(sign, point, size);
  }
}
