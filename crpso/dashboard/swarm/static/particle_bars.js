// The whole particle as the swarm sees it: one bar for each of its n + 2m + m numbers, as a share of its range.
/** @import { DecodingScene, ProblemScene } from "./scenes.js" */
import { div, element, freshContext, span, themeColour } from "./dom.js";

export class ParticleBars {
  /** @param {ProblemScene} problem */
  constructor({ space: { low, high }, demands, colours, capacities }) {
    /** @type {(axis: number) => (scene: DecodingScene) => number[]} */
    const along = (axis) => (scene) =>
      scene.points.map((point) => (point[axis] - low[axis]) / (high[axis] - low[axis] || 1));
    /** @type {{name: string, shares: (scene: DecodingScene) => number[], colours?: string[]}[]} */
    const parts = [
      { name: "Priorities", shares: (scene) => scene.priorities },
      { name: "Point x", shares: along(0), colours },
      { name: "Point y", shares: along(1), colours },
      { name: "Load limits", shares: (scene) => scene.limits.map((limit, at) => limit / capacities[at]), colours },
    ];
    this.parts = parts.map((part) => ({ ...part, count: (part.colours ?? demands).length, canvas: element("canvas") }));
    const boxes = this.parts.map(({ name, count, canvas }) => {
      const box = div("", canvas, span("soft", name));
      box.style.flexGrow = String(count);
      return box;
    });
    const numbers = Symbols.counted(demands.length + 3 * colours.length, "number");
    const title = div("title", element("strong", {}, "The particle"), span("soft", numbers));
    this.element = element("div", { id: "bars" }, title, ...boxes);
    /** @type {DecodingScene | null} */
    this.scene = null;
    new ResizeObserver(() => this.scene && this.show(this.scene)).observe(this.element);
  }

  /** @param {DecodingScene} scene */
  show(scene) {
    this.scene = scene;
    const soft = themeColour("soft");
    for (const { count, shares, colours, canvas } of this.parts) {
      const context = freshContext(canvas);
      const [width, height] = [canvas.clientWidth / count, canvas.clientHeight];
      for (const [index, share] of shares(scene).entries()) {
        context.fillStyle = colours?.[index] ?? soft;
        context.fillRect((index + 0.1) * width, height, 0.8 * width, -1 - share * (height - 1));
      }
    }
  }
}
