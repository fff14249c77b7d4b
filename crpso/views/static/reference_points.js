// Each vehicle's reference point: a diamond above all other symbols, with a faint band to its route.
const MOST_NUMBERED_POINTS = 40;

class ReferencePoints {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    this.layer = owner.legend.layer("Reference points", "reference", "A stop asks the nearest point's vehicle first.");
    this.tieLayer = owner.legend.layer("Point's route", "band", "Joins a point to its route. Nobody drives here.");
    /** @type {{sign: HTMLElement, point: XY, size: number}[]} */
    this.signs = [];
  }

  /** @param {Scene} scene */
  draw({ references, routes, stops }) {
    const { owner } = this;
    const routeOf = new Map(routes.map((route) => [route.vehicle, route]));
    const many = references.length > MOST_NUMBERED_POINTS;
    owner.legend.list(this.layer, references.length).clearLayers();
    this.tieLayer.clearLayers();
    this.signs = references.map(({ vehicle, point, colour }) => {
      const opacity = owner.faded(vehicle) ? 0.2 : 1;
      /** @param {StopRow} stop */
      const away = (stop) => Math.hypot(stop[0] - point[0], stop[1] - point[1]);
      const visited = routeOf.get(vehicle)?.stops.map((index) => stops[index]);
      if (visited) {
        const nearest = visited.reduce((a, b) => (away(b) < away(a) ? b : a));
        const style = { color: colour, weight: 3 * owner.weight, opacity: 0.25 * opacity, className: "tie" };
        Symbols.band([point, nearest], { ...style, renderer: owner.under }).addTo(this.tieLayer);
      }
      const sign = Symbols.element(`reference ${many ? "small" : ""}`, many ? "" : vehicle, colour);
      sign.dataset.vehicle = String(vehicle);
      const marker = Symbols.marker(point, sign, { opacity, zIndexOffset: 4000 });
      const tip = `Reference point of vehicle ${vehicle}\n${visited ? "" : "The vehicle is not used"}`;
      owner.clickable(marker, "reference", vehicle, tip).addTo(this.layer);
      return { sign, point, size: many ? 7 : 16 };
    });
    owner.legend.list(this.tieLayer, this.tieLayer.getLayers().length);
  }

  /** @param {FreeSpace} space */
  float(space) {
    if (!this.owner.map.hasLayer(this.layer)) return;
    for (const { sign, point, size } of this.signs) space.float(sign, point, size);
  }
}
