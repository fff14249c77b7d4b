// Sends changes to the particle one batch at a time, so that a drag never queues more than the server can decode.
/** @import { Change } from "./scenes.js" */
const PATIENCE_MS = 8000;

export class ChangeQueue {
  /** @param {(batch: object) => void} report */
  constructor(report) {
    this.report = report;
    /** @type {Map<string, Change>} */
    this.waiting = new Map();
    /** @type {Map<string, Change>} */
    this.sent = new Map();
    /** @type {string | null} */
    this.batch = null;
    this.particle = "";
    this.retry = 0;
  }

  // What the server has not yet answered, oldest first.
  get unanswered() {
    return [...this.sent.values(), ...this.waiting.values()];
  }

  /**
   * Changes to one particle mean nothing to the next.
   * @param {string} particle
   */
  open(particle) {
    if (particle === this.particle) return;
    this.particle = particle;
    this.waiting.clear();
    this.send();
  }

  /** @param {Change} change */
  post(change) {
    this.waiting.set(`${change.part} ${change.index}`, change);
    if (!this.batch) this.send();
  }

  /** @param {string} batch */
  acknowledge(batch) {
    if (this.batch && batch === this.batch) this.send();
  }

  send() {
    [this.sent, this.waiting] = [this.waiting, new Map()];
    this.batch = this.sent.size ? Math.random().toString(36).slice(2) : null;
    this.deliver(1);
  }

  /**
   * A batch keeps its name when it is sent again, so that a slow answer to the first attempt still counts.
   * @param {number} attempt
   */
  deliver(attempt) {
    clearTimeout(this.retry);
    document.body.ariaBusy = String(Boolean(this.batch));
    if (!this.batch) return;
    this.report({ batch: this.batch, attempt, particle: this.particle, changes: [...this.sent.values()] });
    this.retry = setTimeout(() => this.deliver(attempt + 1), PATIENCE_MS);
  }
}
