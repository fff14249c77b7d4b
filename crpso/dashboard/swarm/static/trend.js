// One measure of the run, frame by frame, with a cursor that follows the replay. A click moves the replay there.
import { div, element, freshContext, span, themeColour } from "./dom.js";

const MARGIN = { left: 46, right: 10, top: 8, bottom: 18 };

export class Trend {
  /** @param {import("./scenes.js").TrendScene} trend @param {number[]} iterations @param {(frame: number) => void} onSeek */
  constructor(trend, iterations, onSeek) {
    const { name, help } = trend;
    this.trend = trend;
    this.iterations = iterations;
    this.position = 0;
    this.canvas = element("canvas", { role: "img", ariaLabel: `${name} by iteration` });
    this.value = element("output", { ariaLabel: `${name} now` });
    this.element = div(
      "trend",
      div("heading", element("strong", {}, name), this.value),
      span("soft", help),
      this.canvas,
    );
    this.canvas.onpointerdown = this.canvas.onpointermove = ({ buttons, offsetX }) => {
      const away = iterations.map((_, frame) => Math.abs(this.x(frame) - offsetX));
      if (buttons) onSeek(away.indexOf(Math.min(...away)));
    };
    new ResizeObserver(() => this.show(this.position)).observe(this.canvas);
  }

  /**
   * Frames are evenly spaced, since a first iteration may hold many.
   * @param {number} frame
   */
  x(frame) {
    return (
      MARGIN.left + (frame / (this.iterations.length - 1 || 1)) * (this.canvas.clientWidth - MARGIN.left - MARGIN.right)
    );
  }

  /** @param {number} value */
  y(value) {
    const [least, most] = this.trend.range;
    const share = most > least ? (value - least) / (most - least) : 0.5;
    return MARGIN.top + (1 - share) * (this.canvas.clientHeight - MARGIN.top - MARGIN.bottom);
  }

  /** @param {number} lastFrame */
  line(lastFrame) {
    const path = new Path2D();
    for (let frame = 0; frame <= lastFrame; frame++) {
      if (this.trend.stepped && frame) path.lineTo(this.x(frame), this.y(this.trend.values[frame - 1]));
      path.lineTo(this.x(frame), this.y(this.trend.values[frame]));
    }
    return path;
  }

  /** @param {number} frame */
  show(frame) {
    this.position = frame;
    const last = this.trend.values.length - 1;
    const context = freshContext(this.canvas);
    this.value.textContent = this.trend.labels[frame];
    this.drawAxes(context, last);
    Object.assign(context, {
      strokeStyle: this.trend.colour,
      fillStyle: this.trend.colour,
      lineWidth: 2,
      lineJoin: "round",
      globalAlpha: 0.25,
    });
    context.stroke(this.line(last));
    context.globalAlpha = 1;
    context.stroke(this.line(frame));
    context.beginPath();
    context.arc(this.x(frame), this.y(this.trend.values[frame]), 4, 0, 2 * Math.PI);
    context.fill();
  }

  /** @param {CanvasRenderingContext2D} context @param {number} last */
  drawAxes(context, last) {
    const { clientWidth, clientHeight } = this.canvas;
    Object.assign(context, { fillStyle: themeColour("edge"), font: "11px system-ui, sans-serif", textAlign: "right" });
    for (const value of this.trend.range)
      context.fillRect(MARGIN.left, Math.round(this.y(value)), clientWidth - MARGIN.left - MARGIN.right, 1);
    context.fillStyle = themeColour("soft");
    for (const [end, value] of this.trend.range.entries())
      context.fillText(this.trend.ticks[end], MARGIN.left - 6, this.y(value) + 4);
    context.fillText(`iteration ${this.iterations[last]}`, clientWidth - MARGIN.right, clientHeight - 3);
    context.textAlign = "left";
    context.fillText(String(this.iterations[0]), MARGIN.left, clientHeight - 3);
  }
}
