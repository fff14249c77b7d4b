// Buttons and a slider over the steps 0 to `last`. While it plays, the position passes through the fractions between.
import { byId, clamp, element, span } from "./dom.js";

const ICONS = {
  "To the start": "M3 3h2v10H3zM13 3v10L6 8z",
  Back: "M10 2.5 4.5 8l5.5 5.5 1.4-1.4L7.3 8l4.1-4.1z",
  Play: "M4.5 2.5v11L13.5 8z",
  Pause: "M4 3h3v10H4zM9 3h3v10H9z",
  Next: "M6 2.5 11.5 8 6 13.5l-1.4-1.4L8.7 8 4.6 3.9z",
  "To the end": "M11 3h2v10h-2zM3 3v10l7-5z",
};

/** @param {HTMLButtonElement} button @param {keyof typeof ICONS} name */
function dress(button, name) {
  button.innerHTML = `<svg viewBox="0 0 16 16"><path d="${ICONS[name]}"/></svg>`;
  return Object.assign(button, { title: name, ariaLabel: name });
}

export class Player {
  /** @param {string} name @param {() => void} onMove */
  constructor(name, onMove) {
    this.onMove = onMove;
    this.position = 0;
    this.last = 0;
    this.millisecondsAStep = 1;
    this.frame = 0; // the animation frame that is asked for while it plays
    this.caption = span("caption");
    /** @param {keyof typeof ICONS} label @param {() => void} onclick */
    const button = (label, onclick) => dress(element("button", { onclick }), label);
    this.toggle = button("Play", () => (this.frame ? this.pause() : this.play()));
    this.toggle.className = "main";
    this.slider = element("input", { type: "range", min: "0", ariaLabel: name });
    this.slider.oninput = () => this.jump(this.slider.valueAsNumber);
    byId("player").append(
      button("To the start", () => this.jump(0)),
      button("Back", () => this.jump(Math.ceil(this.position) - 1)),
      this.toggle,
      // The view opens on its last step, from where Next begins again.
      button("Next", () => this.jump(this.atEnd ? 0 : this.step + 1)),
      button("To the end", () => this.jump(this.last)),
      this.slider,
      this.caption,
    );
  }

  get step() {
    return Math.floor(this.position);
  }

  get atEnd() {
    return this.position >= this.last;
  }

  /**
   * A player at its end stays at its end.
   * @param {number} last @param {number} millisecondsAStep
   */
  setLength(last, millisecondsAStep) {
    this.position = this.atEnd ? last : Math.min(this.position, last);
    this.last = last;
    this.millisecondsAStep = millisecondsAStep;
    Object.assign(this.slider, { max: last, value: this.step });
  }

  /** @param {number} position */
  jump(position) {
    this.pause();
    this.move(position);
  }

  /** @param {number} position */
  move(position) {
    this.position = clamp(position, 0, this.last);
    this.slider.valueAsNumber = this.step;
    this.onMove();
  }

  play() {
    if (this.atEnd) this.move(0);
    /** @type {number | undefined} */
    let before;
    /** @param {number} now */
    const tick = (now) => {
      this.frame = requestAnimationFrame(tick);
      this.move(this.position + (now - (before ?? now)) / this.millisecondsAStep);
      before = now;
      if (this.atEnd) this.pause();
    };
    this.frame = requestAnimationFrame(tick);
    dress(this.toggle, "Pause");
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    dress(this.toggle, "Play");
  }
}
