// Each vehicle's territory: the ground nearer to its reference point than to any other (a Voronoi cell).
// It is worked out here so that it follows a drag without waiting for the server.
/** @import { Space } from "./scenes.js" */
/** @import { SwarmMap } from "./swarm_map.js" */
const MARGIN = 0.04;

/**
 * The part of a convex polygon that is no farther from `own` than from `other`.
 * @param {number[][]} polygon @param {number[]} own @param {number[]} other
 */
function nearerPart(polygon, own, other) {
  /** @param {number[]} corner */
  const lean = ([x, y]) =>
    (x - (own[0] + other[0]) / 2) * (other[0] - own[0]) + (y - (own[1] + other[1]) / 2) * (other[1] - own[1]);
  const leans = polygon.map(lean);
  if (leans.every((value) => value <= 0)) return polygon;
  return polygon.flatMap((corner, index) => {
    const after = (index + 1) % polygon.length;
    const kept = leans[index] <= 0 ? [corner] : [];
    if (leans[index] * leans[after] >= 0) return kept;
    const share = leans[index] / (leans[index] - leans[after]);
    return [...kept, corner.map((value, axis) => value + share * (polygon[after][axis] - value))];
  });
}

/** @param {XY[]} points @param {Space} space */
function cells(points, { low, high, xScale }) {
  const flat = points.map(([x, y]) => [x * xScale, y]);
  const margin = MARGIN * Math.max((high[0] - low[0]) * xScale, high[1] - low[1]);
  const [left, bottom, right, top] = [
    low[0] * xScale - margin,
    low[1] - margin,
    high[0] * xScale + margin,
    high[1] + margin,
  ];
  return flat.map((own, index) => {
    let cell = [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ];
    const reachOf = () => 4 * Math.max(...cell.map(([x, y]) => (x - own[0]) ** 2 + (y - own[1]) ** 2));
    let reach = reachOf();
    for (let rival = 0; rival < flat.length; rival++) {
      const apart = (flat[rival][0] - own[0]) ** 2 + (flat[rival][1] - own[1]) ** 2;
      // Of two points in one place, the decoder asks the lower number first.
      if (apart === 0 && rival < index) return [];
      if (apart === 0 || apart > reach) continue;
      cell = nearerPart(cell, own, flat[rival]);
      reach = reachOf();
    }
    return cell.map(([x, y]) => L.latLng(y, x / xScale));
  });
}

export class Territories {
  /** @param {SwarmMap} map */
  constructor(map) {
    this.space = map.problem.space;
    const layer = map.layer("Territories", "area", "The ground nearest to each reference point.");
    this.areas = map.problem.colours.map((color) => {
      const style = { color, weight: 1, opacity: 0.45, fillOpacity: 0.11, interactive: false, className: "territory" };
      return L.polygon([], { ...style, renderer: map.routeMap.under }).addTo(layer);
    });
  }

  /** @param {XY[]} points */
  show(points) {
    for (const [index, cell] of cells(points, this.space).entries()) this.areas[index].setLatLngs(cell);
  }
}
