// Every particle's reference points on one canvas, which is quick enough to redraw for each frame of an animation.
class PointCloud {
  /** @param {RouteMap} owner */
  constructor({ map, legend }) {
    this.map = map;
    this.legend = legend;
    /** @type {CloudPart[]} */
    this.parts = [];
    this.canvas = L.DomUtil.create("canvas", "cloud leaflet-zoom-hide", map.createPane("cloud"));
    this.canvas.hidden = true;
    this.layer = legend.layer("Swarm", "cloud", "The reference points of every particle.");
    map.on("moveend resize legendswitch", () => this.draw());
  }

  /** @param {CloudPart[]} parts */
  show(parts) {
    this.parts = parts;
    this.legend.list(this.layer, parts.length);
    this.draw();
  }

  draw() {
    const { map, canvas, parts } = this;
    canvas.hidden = !parts.length || !map.hasLayer(this.layer);
    const context = canvas.hidden ? null : canvas.getContext("2d");
    if (!context) return;
    const size = map.getSize();
    Object.assign(canvas, { width: size.x * devicePixelRatio, height: size.y * devicePixelRatio });
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    const corner = map.getPixelBounds().getTopLeft();
    const radius = parts.length * parts[0].points.length > 600 ? 2.5 : 4;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.globalAlpha = 0.55;
    for (const { colour, points } of parts) {
      context.fillStyle = colour;
      context.beginPath();
      for (const point of points) {
        const { x, y } = map.project(Symbols.at(point)).subtract(corner);
        context.moveTo(x, y - radius);
        context.lineTo(x + radius, y);
        context.lineTo(x, y + radius);
        context.lineTo(x - radius, y);
      }
      context.fill();
    }
  }
}
