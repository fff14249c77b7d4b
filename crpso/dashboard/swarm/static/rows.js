// A scrolling list that builds only the rows in sight. A row belongs to its item, so it glides when the order changes.
import { div } from "./dom.js";

const SPARE_ROWS = 4;

export class Rows {
  // `build(item)` gives an element with an `update()` method.
  constructor(height, build) {
    Object.assign(this, { height, build, items: [], built: new Map(), sheet: div("sheet") });
    this.element = div("rows", this.sheet);
    this.element.onscroll = () => this.draw();
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  show(items) {
    this.items = items;
    this.sheet.style.height = `${items.length * this.height}px`;
    this.draw();
  }

  reveal(item) {
    const top = this.items.indexOf(item) * this.height;
    const { scrollTop, clientHeight } = this.element;
    if (top < scrollTop || top + this.height > scrollTop + clientHeight) this.element.scrollTop = top - (clientHeight - this.height) / 2;
  }

  draw() {
    const first = this.element.scrollTop / this.height - SPARE_ROWS;
    const last = first + this.element.clientHeight / this.height + 2 * SPARE_ROWS;
    this.items.forEach((item, place) => {
      let row = this.built.get(item);
      if ((place < first || place > last) && !row?.contains(document.activeElement)) {
        row?.remove();
        this.built.delete(item);
        return;
      }
      if (!row) this.built.set(item, (row = this.sheet.appendChild(this.build(item))));
      Object.assign(row.style, { height: `${this.height}px`, transform: `translateY(${place * this.height}px)` });
      row.update();
    });
  }
}
