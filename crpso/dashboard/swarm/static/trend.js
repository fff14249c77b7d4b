// One measure of the run against iterations, with a cursor that follows the replay. A click moves the replay there.
import { div, element, freshContext, span, themeColour } from "./dom.js";

const MARGIN = { left: 46, right: 10, top: 8, bottom: 18 };

export class Trend {
  constructor({ name, help, values, labels, range, ticks, colour, stepped }, iterations, onSeek) {
    Object.assign(this, { values, labels, range, ticks, colour, stepped, iterations, position: 0 });
    this.canvas = element("canvas", { role: "img", ariaLabel: `${name} by iteration` });
    this.value = element("output", { ariaLabel: `${name} now` });
    this.element = div("trend", div("heading", element("strong", {}, name), this.value), span("soft", help), this.canvas);
    this.canvas.onpointerdown = this.canvas.onpointermove = ({ buttons, offsetX }) => {
      const away = iterations.map((_, frame) => Math.abs(this.x(frame) - offsetX));
      if (buttons) onSeek(away.indexOf(Math.min(...away)));
    };
    new ResizeObserver(() => this.show(this.position)).observe(this.canvas);
  }

  x(frame) {
    const [first, last] = [this.iterations[0], this.iterations.at(-1)];
    return MARGIN.left + ((this.iterations[frame] - first) / (last - first || 1)) * (this.canvas.clientWidth - MARGIN.left - MARGIN.right);
  }

  y(value) {
    const [least, most] = this.range;
    const share = most > least ? (value - least) / (most - least) : 0.5;
    return MARGIN.top + (1 - share) * (this.canvas.clientHeight - MARGIN.top - MARGIN.bottom);
  }

  line(lastFrame) {
    const path = new Path2D();
    for (let frame = 0; frame <= lastFrame; frame++) {
      if (this.stepped && frame) path.lineTo(this.x(frame), this.y(this.values[frame - 1]));
      path.lineTo(this.x(frame), this.y(this.values[frame]));
    }
    return path;
  }

  show(position) {
    const frame = (this.position = Math.floor(position));
    const last = this.values.length - 1;
    const context = freshContext(this.canvas);
    this.value.textContent = this.labels[frame];
    this.drawAxes(context, last);
    Object.assign(context, { strokeStyle: this.colour, fillStyle: this.colour, lineWidth: 2, lineJoin: "round", globalAlpha: 0.25 });
    context.stroke(this.line(last));
    context.globalAlpha = 1;
    context.stroke(this.line(frame));
    context.beginPath();
    context.arc(this.x(frame), this.y(this.values[frame]), 4, 0, 2 * Math.PI);
    context.fill();
  }

  drawAxes(context, last) {
    const { clientWidth, clientHeight } = this.canvas;
    Object.assign(context, { fillStyle: themeColour("edge"), font: "11px system-ui, sans-serif", textAlign: "right" });
    for (const value of this.range) context.fillRect(MARGIN.left, Math.round(this.y(value)), clientWidth - MARGIN.left - MARGIN.right, 1);
    context.fillStyle = themeColour("soft");
    this.range.forEach((value, end) => context.fillText(this.ticks[end], MARGIN.left - 6, this.y(value) + 4));
    context.fillText(`iteration ${this.iterations[last]}`, clientWidth - MARGIN.right, clientHeight - 3);
    context.textAlign = "left";
    context.fillText(this.iterations[0], MARGIN.left, clientHeight - 3);
  }
}
