// The reference points, which a pointer or the arrow keys can move within the range that the swarm searches.
import { clamp } from "./dom.js";

const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const NUDGE_SHARE = 0.02;
const MOST_LARGE = 12;
const MOST_NUMBERED = 60;

export class Handles {
  constructor(ground, onMove, onHover) {
    Object.assign(this, { ground, onMove, onHover, held: null, layer: ground.layer("Points", "reference") });
    this.markers = ground.colours.map((_, index) => this.add(index + 1));
  }

  add(vehicle) {
    const count = this.ground.colours.length;
    const size = count <= MOST_LARGE ? "large" : count <= MOST_NUMBERED ? "" : "tiny";
    const sign = Symbols.element(`reference handle ${size}`, size === "tiny" ? "" : vehicle, this.ground.colour(vehicle));
    Object.assign(sign, { tabIndex: 0, role: "button", ariaLabel: `Reference point of vehicle ${vehicle}` });
    sign.title = `${sign.ariaLabel}: drag it, or use the arrow keys`;
    const marker = Symbols.marker(this.ground.space.low, sign, { draggable: true, zIndexOffset: 4000 });
    marker.on("dragstart", () => (this.held = vehicle));
    marker.on("drag", () => this.move(vehicle, [marker.getLatLng().lng, marker.getLatLng().lat]));
    marker.on("dragend", () => {
      this.held = null;
      this.show(this.points);
      if (!sign.matches(":hover")) this.onHover(null);
    });
    sign.onpointerenter = () => this.held || this.onHover(vehicle);
    sign.onpointerleave = () => this.held || this.onHover(null);
    sign.onkeydown = (event) => this.nudge(vehicle, event);
    return marker.addTo(this.layer);
  }

  nudge(vehicle, event) {
    if (!NUDGES[event.key]) return;
    L.DomEvent.stop(event);
    const { low, high } = this.ground.space;
    const step = (axis) => NUDGES[event.key][axis] * NUDGE_SHARE * (high[axis] - low[axis]);
    this.move(vehicle, this.points[vehicle - 1].map((value, axis) => value + step(axis)));
  }

  move(vehicle, point) {
    const { low, high } = this.ground.space;
    this.onMove(vehicle, point.map((value, axis) => clamp(value, low[axis], high[axis])));
  }

  show(points) {
    this.points = points;
    this.markers.forEach((marker, index) => {
      const at = Symbols.at(points[index]);
      if (index + 1 !== this.held && !at.equals(marker.getLatLng(), 0)) marker.setLatLng(at);
    });
  }
}
