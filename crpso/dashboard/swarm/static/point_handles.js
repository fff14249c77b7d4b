// The reference points, which a pointer or the arrow keys can move within the range that the swarm searches.
/** @import { SwarmMap } from "./swarm_map.js" */
import { clamp } from "./dom.js";

/** @type {Record<string, XY>} */
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const NUDGE_SHARE = 0.02;
const MOST_LARGE = 12;
const MOST_NUMBERED = 60;

export class PointHandles {
  /**
   * @param {SwarmMap} map
   * @param {(vehicle: number, point: XY) => void} onMove
   * @param {(vehicle: number | null) => void} onHover
   */
  constructor(map, onMove, onHover) {
    const count = map.vehicles.length;
    this.map = map;
    this.onMove = onMove;
    this.onHover = onHover;
    /** @type {number | null} */
    this.held = null;
    /** @type {XY[]} */
    this.points = [];
    this.look = count <= MOST_LARGE ? "large" : count <= MOST_NUMBERED ? "" : "tiny";
    this.pixels = count <= MOST_LARGE ? 26 : count <= MOST_NUMBERED ? 16 : 9;
    this.layer = map.layer("Reference points", "reference", "Drag one to move it.");
    this.handles = map.vehicles.map((vehicle) => this.add(vehicle));
    map.routeMap.arrangers.unshift((space) => this.float(space));
  }

  /** @param {number} vehicle */
  add(vehicle) {
    const sign = Symbols.element(
      `reference handle ${this.look}`,
      this.look === "tiny" ? "" : vehicle,
      this.map.colour(vehicle),
    );
    Object.assign(sign, { tabIndex: 0, role: "button", ariaLabel: `Reference point of vehicle ${vehicle}` });
    sign.title = `${sign.ariaLabel}: drag it, or use the arrow keys`;
    const marker = Symbols.marker(this.map.problem.space.low, sign, { draggable: true, zIndexOffset: 4000 });
    marker.on("dragstart", () => {
      this.held = vehicle;
    });
    marker.on("drag", () => this.move(vehicle, [marker.getLatLng().lng, marker.getLatLng().lat]));
    marker.on("dragend", () => {
      this.held = null;
      this.show(this.points);
      if (!sign.matches(":hover")) this.onHover(null);
    });
    sign.onpointerenter = () => this.held || this.onHover(vehicle);
    sign.onpointerleave = () => this.held || this.onHover(null);
    sign.onkeydown = (event) => this.nudge(vehicle, event);
    return { sign, marker: marker.addTo(this.layer) };
  }

  /** @param {number} vehicle @param {KeyboardEvent} event */
  nudge(vehicle, event) {
    if (!NUDGES[event.key]) return;
    L.DomEvent.stop(event);
    const { low, high } = this.map.problem.space;
    const [x, y] = NUDGES[event.key].map(
      (way, axis) => this.points[vehicle - 1][axis] + way * NUDGE_SHARE * (high[axis] - low[axis]),
    );
    this.move(vehicle, [x, y]);
  }

  /** @param {number} vehicle @param {XY} point */
  move(vehicle, [x, y]) {
    const { low, high } = this.map.problem.space;
    this.onMove(vehicle, [clamp(x, low[0], high[0]), clamp(y, low[1], high[1])]);
  }

  /** @param {XY[]} points */
  show(points) {
    this.points = points;
    for (const [index, { marker }] of this.handles.entries()) {
      const at = Symbols.at(points[index]);
      if (index + 1 !== this.held && !at.equals(marker.getLatLng(), 0)) marker.setLatLng(at);
    }
    if (!this.held) this.map.routeMap.arrange();
  }

  /**
   * The one that is held stays under the pointer.
   * @param {FreeSpace} space
   */
  float(space) {
    for (const [index, point] of this.points.entries()) {
      if (index + 1 !== this.held) space.float(this.handles[index].sign, point, this.pixels);
    }
  }
}
