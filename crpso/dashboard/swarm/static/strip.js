// The whole particle as the swarm sees it: one bar for each of its n + 2m + m numbers, as a share of its range.
import { counted, div, element, freshContext, span, themeColour } from "./dom.js";

export class Strip {
  constructor(ground) {
    const { low, high } = ground.space;
    const [customers, vehicles] = [ground.demands.length, ground.colours.length];
    const along = (axis) => (scene) => scene.points.map((point) => (point[axis] - low[axis]) / (high[axis] - low[axis] || 1));
    this.parts = [
      { name: "Priorities", count: customers, shares: (scene) => scene.priorities },
      { name: "Point x", count: vehicles, shares: along(0), colours: ground.colours },
      { name: "Point y", count: vehicles, shares: along(1), colours: ground.colours },
      { name: "Load limits", count: vehicles, shares: (scene) => scene.limits.map((limit, at) => limit / ground.capacities[at]), colours: ground.colours },
    ].map((part) => ({ ...part, canvas: element("canvas") }));
    const boxes = this.parts.map(({ name, count, canvas }) => element("div", { style: `flex-grow: ${count}` }, canvas, span("soft", name)));
    const title = div("title", element("strong", {}, "The particle"), span("soft", counted(customers + 3 * vehicles, "number")));
    this.element = element("div", { id: "strip" }, title, ...boxes);
    new ResizeObserver(() => this.scene && this.show(this.scene)).observe(this.element);
  }

  show(scene) {
    this.scene = scene;
    const soft = themeColour("soft");
    for (const { count, shares, colours, canvas } of this.parts) {
      const context = freshContext(canvas);
      const [width, height] = [canvas.clientWidth / count, canvas.clientHeight];
      shares(scene).forEach((share, index) => {
        context.fillStyle = colours?.[index] ?? soft;
        context.fillRect((index + 0.1) * width, height, 0.8 * width, -1 - share * (height - 1));
      });
    }
  }
}
