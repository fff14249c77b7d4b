// Sends changes to the particle one batch at a time, so that a drag never queues more than the server can decode.
// A change sets a value outright, so sending it twice does no harm.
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
    if (particle !== this.particle) Object.assign(this, { particle, waiting: new Map(), sent: new Map(), batch: null });
  }

  post(change) {
    this.waiting.set(`${change.part} ${change.index}`, change);
    if (!this.batch) this.send();
  }

  acknowledge(batch) {
    if (!this.batch || batch !== this.batch) return;
    this.sent.clear();
    this.send();
  }

  send() {
    clearTimeout(this.retry);
    this.sent = new Map([...this.sent, ...this.waiting]);
    this.waiting.clear();
    this.batch = this.sent.size ? Math.random().toString(36).slice(2) : null;
    document.body.ariaBusy = Boolean(this.batch);
    if (!this.batch) return;
    this.report({ batch: this.batch, particle: this.particle, changes: [...this.sent.values()] });
    this.retry = setTimeout(() => this.send(), PATIENCE_MS);
  }
}
