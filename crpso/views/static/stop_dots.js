// The stops, in the colours of their routes or of a shading, and a cross on each that is unserved.
const MOST_CROSSES = 600;

class StopDots {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    this.layer = owner.legend.layer("Stops", "stop");
    this.unservedLayer = owner.legend.layer("Unserved", "unserved");
    /** @type {L.CircleMarker[]} */
    this.dots = [];
    /** @type {string[]} */
    this.remarks = [];
  }

  get radius() {
    return this.owner.weight * (this.owner.scene.shading ? 2.2 : 1.75);
  }

  /** @param {number} index */
  tip(index) {
    const [, , , name, details] = this.owner.scene.stops[index];
    return `${name}\n${details}\n${this.remarks[index]}`;
  }

  /** @param {Scene} scene */
  draw({ stops }) {
    const { owner } = this;
    owner.legend.list(this.layer, stops.length).clearLayers();
    this.dots = stops.map(([x, y, id], index) => {
      const dot = L.circleMarker([y, x], { renderer: owner.renderer, className: "stop", radius: 1 });
      return owner.clickable(dot, "stop", id, () => this.tip(index));
    });
  }

  /** @param {Scene} scene */
  colour({ stops, routes, unserved, marked, shading }) {
    const { owner, radius } = this;
    const plain = { fillColor: Symbols.MUTED, fillOpacity: 1, color: owner.paper, weight: owner.weight / 2, radius };
    const styles = stops.map(() => ({ ...plain }));
    this.remarks = stops.map(() => "");
    for (const { vehicle, colour, stops: visited, times, trips } of routes) {
      const tripOf = trips.flatMap(({ count }, trip) =>
        Array(count).fill(trips.length > 1 ? `, trip ${trip + 1}` : ""),
      );
      for (const [order, index] of visited.entries()) {
        if (!shading) styles[index].fillColor = colour;
        if (owner.faded(vehicle)) styles[index].fillOpacity = 0.3;
        this.remarks[index] =
          `Vehicle ${vehicle}${tripOf[order]}, stop ${order + 1}${times ? `, at ${times[order]}` : ""}`;
      }
    }
    for (const band of shading?.bands ?? []) for (const index of band.stops) styles[index].fillColor = band.colour;
    for (const [index, note] of shading?.notes ?? []) this.remarks[index] += `\n${note}`;
    owner.legend.list(this.unservedLayer, unserved.length).clearLayers();
    for (const [index, reason] of unserved) {
      this.remarks[index] = reason;
      styles[index].fillColor = Symbols.ALERT;
      if (unserved.length > MOST_CROSSES) continue;
      const cross = Symbols.marker(stops[index], Symbols.element("unserved"), { zIndexOffset: 1000 });
      owner.clickable(cross, "stop", stops[index][2], () => this.tip(index)).addTo(this.unservedLayer);
    }
    const ring = { color: owner.ink, weight: 2.5, radius: radius + 3, fillOpacity: 1 };
    for (const index of marked) Object.assign(styles[index], ring);
    for (const [index, dot] of this.dots.entries()) {
      const [now, wanted] = [dot.options, styles[index]];
      const same =
        now.fillColor === wanted.fillColor && now.fillOpacity === wanted.fillOpacity && now.color === wanted.color;
      if (!same || dot.getRadius() !== wanted.radius) dot.setStyle(wanted);
    }
    // New dots go on the map only now, since one that is there is slow to restyle.
    if (!this.layer.getLayers().length) for (const dot of this.dots) dot.addTo(this.layer);
    for (const index of marked) this.dots[index].bringToFront();
  }

  /**
   * Names and numbers keep off the stops where they can.
   * @param {FreeSpace} space
   */
  claim(space) {
    const { stops } = this.owner.scene;
    if (stops.length > MOST_SVG_STOPS) return;
    const size = 1.5 * this.radius;
    for (const stop of stops) space.claim(space.pixel(stop), size, size, BETTER_KEPT_CLEAR);
  }
}
