// A scrolling list that builds only the rows in sight. A row belongs to its item, so it glides when the order changes.
import { div } from "./dom.js";

const SPARE_ROWS = 4;

/** @typedef {{row: HTMLElement, update: () => void}} Row */

export class VirtualRows {
  /** @param {number} height @param {(item: number) => Row} build */
  constructor(height, build) {
    this.height = height;
    this.build = build;
    /** @type {number[]} */
    this.items = [];
    /** @type {Map<number, Row>} */
    this.built = new Map();
    this.sheet = div("sheet");
    this.element = div("rows", this.sheet);
    this.element.onscroll = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** @param {number[]} items */
  show(items) {
    this.items = items;
    this.sheet.style.height = `${items.length * this.height}px`;
    this.draw();
  }

  /** @param {number} item */
  reveal(item) {
    const top = this.items.indexOf(item) * this.height;
    const { scrollTop, clientHeight } = this.element;
    if (top < scrollTop || top + this.height > scrollTop + clientHeight) {
      this.element.scrollTop = top - (clientHeight - this.height) / 2;
    }
  }

  draw() {
    const first = this.element.scrollTop / this.height - SPARE_ROWS;
    const last = first + this.element.clientHeight / this.height + 2 * SPARE_ROWS;
    for (const [place, item] of this.items.entries()) {
      let built = this.built.get(item);
      if ((place < first || place > last) && !built?.row.contains(document.activeElement)) {
        built?.row.remove();
        this.built.delete(item);
        continue;
      }
      if (!built) {
        built = this.build(item);
        this.built.set(item, built);
        this.sheet.append(built.row);
      }
      Object.assign(built.row.style, { height: `${this.height}px`, transform: `translateY(${place * this.height}px)` });
      built.update();
    }
  }
}
