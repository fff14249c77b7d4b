// Keeps signs from covering one another: each claims the cells of a fine grid over the part of the map in sight.
const CELL = 3;
const BETTER_KEPT_CLEAR = 1;
const TAKEN = 2;
const RINGS = [12, 18, 26, 34];

class FreeSpace {
  /** @param {L.Map} map @param {number} legendHeight */
  constructor(map, legendHeight) {
    this.map = map;
    this.size = map.getSize().subtract([0, legendHeight]);
    this.columns = Math.max(0, Math.ceil(this.size.x / CELL));
    this.taken = new Uint8Array(this.columns * Math.max(0, Math.ceil(this.size.y / CELL)));
    this.claim(L.point(24, 50), 30, 84); // the zoom buttons
    if (map.options.crs !== L.CRS.Simple) this.claim(L.point(this.size.x - 95, this.size.y - 7), 190, 14); // the credit
  }

  /** @param {XY | StopRow} point */
  pixel(point) {
    return this.map.latLngToContainerPoint(Symbols.at(point));
  }

  /** @param {L.Point} pixel */
  inSight({ x, y }, across = 0, down = 0) {
    return x >= across && y >= down && x <= this.size.x - across && y <= this.size.y - down;
  }

  /**
   * Calls `visit` with each cell of the box that is in sight, until it returns true.
   * @param {L.Point} centre @param {number} width @param {number} height @param {(cell: number) => boolean} visit
   */
  someCell({ x, y }, width, height, visit) {
    const left = Math.floor(Math.max(x - width / 2, 0) / CELL);
    const right = Math.min(x + width / 2, this.size.x) / CELL;
    const bottom = Math.min(y + height / 2, this.size.y) / CELL;
    for (let row = Math.floor(Math.max(y - height / 2, 0) / CELL); row < bottom; row++) {
      for (let column = left; column < right; column++) if (visit(row * this.columns + column)) return true;
    }
    return false;
  }

  /** @param {L.Point} centre @param {number} width @param {number} height */
  claim(centre, width, height, level = TAKEN) {
    this.someCell(centre, width, height, (cell) => {
      if (this.taken[cell] < level) this.taken[cell] = level;
      return false;
    });
  }

  /** @param {L.Point} centre @param {number} width @param {number} height @param {number} level */
  isFree(centre, width, height, level) {
    if (!this.inSight(centre, width / 2, height / 2)) return false;
    return !this.someCell(centre, width, height, (cell) => this.taken[cell] >= level);
  }

  /**
   * Claims the first of these offsets from `anchor` at which the box is clear, or else not taken, and returns it.
   * @param {L.Point} anchor @param {XY[]} offsets @param {number} width @param {number} height
   */
  take(anchor, offsets, width, height) {
    /** @param {number} level */
    const first = (level) => offsets.find((shift) => this.isFree(anchor.add(shift), width, height, level));
    const offset = first(BETTER_KEPT_CLEAR) ?? first(TAKEN);
    if (offset) this.claim(anchor.add(offset), width, height);
    return offset;
  }

  /**
   * A sign stays on its point if that is free. If not, it steps aside and a stalk leads back to the point.
   * @param {HTMLElement} sign @param {XY} point @param {number} size
   */
  float(sign, point, size) {
    const anchor = this.pixel(point);
    const wanted = this.inSight(anchor, size / 2, size / 2) ? [FreeSpace.HERE, ...FreeSpace.AROUND] : [];
    const [x, y] = this.take(anchor, wanted, size, size) ?? FreeSpace.HERE;
    FreeSpace.shift(sign, [x, y]);
    sign.style.setProperty("--stalk", `${Math.max(0, Math.hypot(x, y) - 5)}px`);
    sign.style.setProperty("--turn", `${Math.atan2(-y, -x)}rad`);
  }

  /** @param {HTMLElement} sign @param {XY} offset */
  static shift(sign, [x, y]) {
    sign.style.translate = `${x}px ${y}px`;
  }

  /** @type {XY} */
  static HERE = [0, 0];

  /** @type {XY[]} */
  static AROUND = RINGS.flatMap((radius) =>
    [-1, -3, 1, 3, -2, 0, 2, 4].map((eighths) => {
      const angle = (eighths * Math.PI) / 4;
      return /** @type {XY} */ ([Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle))]);
    }),
  );
}
