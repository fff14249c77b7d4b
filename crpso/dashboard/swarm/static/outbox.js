// Sends changes to the particle one batch at a time, so that a drag never queues more than the server can decode.
const PATIENCE_MS = 8000;

export class Outbox {
  constructor(report) {
    Object.assign(this, { report, waiting: new Map(), sent: new Map(), batch: null });
  }

  // What the server has not yet answered, oldest first.
  get unanswered() {
    return [...this.sent.values(), ...this.waiting.values()];
  }

  // Changes to one particle mean nothing to the next.
  open(particle) {
    if (particle === this.particle) return;
    Object.assign(this, { particle, waiting: new Map() });
    this.send();
  }

  post(change) {
    this.waiting.set(`${change.part} ${change.index}`, change);
    if (!this.batch) this.send();
  }

  acknowledge(batch) {
    if (this.batch && batch === this.batch) this.send();
  }

  send() {
    [this.sent, this.waiting] = [this.waiting, new Map()];
    this.batch = this.sent.size ? Math.random().toString(36).slice(2) : null;
    this.deliver(1);
  }

  // A batch keeps its name when it is sent again, so that a slow answer to the first attempt still counts.
  deliver(attempt) {
    clearTimeout(this.retry);
    document.body.ariaBusy = Boolean(this.batch);
    if (!this.batch) return;
    this.report({ batch: this.batch, attempt, particle: this.particle, changes: [...this.sent.values()] });
    this.retry = setTimeout(() => this.deliver(attempt + 1), PATIENCE_MS);
  }
}
