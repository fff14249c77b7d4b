// Every particle's reference points on one canvas, which is quick enough to redraw for each frame of an animation.
import { element, freshContext, themeColour } from "./dom.js";

const STEPS = 65535;
const MOST_NUMBERED = 60;

// Whole numbers of two bytes, little end first, as views/swarm/replay.py packs them.
function unpack(base64) {
  const bytes = atob(base64);
  return Uint16Array.from({ length: bytes.length / 2 }, (_, at) => bytes.charCodeAt(2 * at) + 256 * bytes.charCodeAt(2 * at + 1));
}

function traceDiamond(context, x, y, radius) {
  context.moveTo(x, y - radius);
  context.lineTo(x + radius, y);
  context.lineTo(x, y + radius);
  context.lineTo(x - radius, y);
  context.lineTo(x, y - radius);
}

export class Cloud {
  constructor(ground) {
    this.ground = ground;
    this.canvas = ground.map.createPane("cloud").appendChild(element("canvas", { id: "cloud", className: "leaflet-zoom-hide" }));
    this.swarmSwitch = ground.layer("Swarm", "cloud");
    this.bestSwitch = ground.layer("Best", "reference");
    ground.map.on("moveend resize", () => this.draw());
    for (const layer of [this.swarmSwitch, this.bestSwitch]) layer.on("add remove", () => this.draw());
  }

  // In each frame the best particle comes first, and then the swarm.
  load({ points, particles }) {
    Object.assign(this, { points: unpack(points), rows: particles + 1 });
  }

  // `position` counts frames, and may lie between two. With a `vehicle`, only its points show.
  show(position, vehicle) {
    Object.assign(this, { position, vehicle });
    this.draw();
  }

  pixel(row, vehicle) {
    const { map, space, colours } = this.ground;
    const stride = 2 * this.rows * colours.length;
    const at = Math.floor(this.position) * stride + 2 * (row * colours.length + vehicle - 1);
    // The best particle jumps with its plan; the others glide.
    const blend = row ? this.position % 1 : 0;
    const value = (axis) => {
      const share = (this.points[at + axis] * (1 - blend) + (blend && this.points[at + stride + axis] * blend)) / STEPS;
      return space.low[axis] + share * (space.high[axis] - space.low[axis]);
    };
    return map.project([value(1), value(0)]).subtract(this.corner);
  }

  draw() {
    if (this.position === undefined) return;
    const { map, colours } = this.ground;
    const size = map.getSize();
    const context = freshContext(this.canvas, size.x, size.y);
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(this.canvas, map.containerPointToLayerPoint([0, 0]));
    this.corner = map.getPixelBounds().min;
    const vehicles = this.vehicle ? [this.vehicle] : colours.map((_, index) => index + 1);
    if (!this.points.length) return;
    if (map.hasLayer(this.swarmSwitch)) this.drawSwarm(context, vehicles);
    if (map.hasLayer(this.bestSwitch)) this.drawBest(context, vehicles);
  }

  drawSwarm(context, vehicles) {
    const radius = vehicles.length * this.rows > 600 ? 2.5 : 4;
    context.globalAlpha = 0.55;
    for (const vehicle of vehicles) {
      context.fillStyle = this.ground.colour(vehicle);
      context.beginPath();
      for (let row = 1; row < this.rows; row++) {
        const { x, y } = this.pixel(row, vehicle);
        traceDiamond(context, x, y, radius);
      }
      context.fill();
    }
  }

  drawBest(context, vehicles) {
    const radius = vehicles.length > MOST_NUMBERED ? 5 : 11;
    const [card, ink] = [themeColour("card"), themeColour("ink")];
    Object.assign(context, { globalAlpha: 1, lineWidth: 1.5, font: "600 9px system-ui, sans-serif", textAlign: "center" });
    for (const vehicle of vehicles) {
      const { x, y } = this.pixel(0, vehicle);
      context.beginPath();
      traceDiamond(context, x, y, radius);
      Object.assign(context, { fillStyle: card, strokeStyle: this.ground.colour(vehicle) }).fill();
      context.stroke();
      if (vehicles.length <= MOST_NUMBERED) Object.assign(context, { fillStyle: ink }).fillText(vehicle, x, y + 3);
    }
  }
}
