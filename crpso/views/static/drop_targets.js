// Finds the leg of a route on which a dragged stop would land.
const DROP_REACH = 22; // pixels

class DropTargets {
  /** @param {L.Map} map @param {Scene} scene @param {number} held */
  constructor(map, scene, held) {
    this.map = map;
    this.scene = scene;
    this.zoom = map.getZoom();
    /** @type {{from: L.Point, to: L.Point, target: DropTarget | null}[]} */
    this.segments = [];
    for (const route of scene.routes) {
      let first = 0;
      for (const [trip, shape] of route.trips.entries()) {
        this.addTrip(route, trip, first, held);
        first += shape.count;
      }
    }
  }

  /**
   * A leg may bend along its streets, but always ends on its stop.
   * @param {RouteShape} route @param {number} trip @param {number} first @param {number} held
   */
  addTrip({ vehicle, stops: visited, trips }, trip, first, held) {
    const { count, line, lastLeg } = trips[trip];
    const own = visited.indexOf(held);
    /** @type {XY[]} */
    const points = visited
      .slice(first, first + count)
      .map((stop) => [this.scene.stops[stop][0], this.scene.stops[stop][1]]);
    const places = [line[0], ...points, ...lastLeg.slice(-1)];
    // An open route has no last leg, so its end stands in for one.
    const path = [...line, ...(lastLeg.length ? lastLeg.slice(1) : line.slice(-1))];
    const pixels = path.map((point) => this.map.project(Symbols.at(point)));
    let leg = 0;
    for (let at = 1; at < path.length; at++) {
      const slot = first + leg;
      const stays = own >= first && own < first + count && (own === slot || own === slot - 1);
      const position = slot - Number(own >= 0 && own < slot);
      const target = {
        vehicle,
        position,
        trip,
        between: places.slice(leg, leg + 2),
        after: leg ? visited[slot - 1] : -1,
      };
      this.segments.push({ from: pixels[at - 1], to: pixels[at], target: stays ? null : target });
      if (leg < count && Symbols.at(path[at]).equals(Symbols.at(points[leg]), 1e-6)) leg++;
    }
  }

  /**
   * Null far from every route, and on the held stop's own two legs.
   * @param {L.LatLng} position
   */
  nearest(position) {
    const pixel = this.map.project(position, this.zoom);
    let [best, reach] = [/** @type {DropTarget | null} */ (null), DROP_REACH];
    for (const { from, to, target } of this.segments) {
      const distance = L.LineUtil.pointToSegmentDistance(pixel, from, to);
      if (distance <= reach) [best, reach] = [target, distance];
    }
    return best;
  }
}
