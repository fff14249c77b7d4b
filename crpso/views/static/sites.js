// The depots and the yards. A yard's sign shows how many of its slots are used, and the colours of who parks there.
const MOST_FULL_SIGNS = 30;
const MOST_LETTERED_SIGNS = 60;
const MOST_PARKED_COLOURS = 8;
const WIDEST_NAME = 150;

/**
 * @typedef {object} SiteSign
 * @property {XY} point
 * @property {L.LayerGroup} layer
 * @property {L.Marker} marker
 * @property {HTMLElement} sign
 * @property {{label: HTMLElement, width: number} | null} name
 * @property {number[]} parked
 * @property {XY} size
 * @property {string} [look]
 */

class Sites {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    this.depotLayer = owner.legend.layer("Depot", "depot");
    this.yardLayer = owner.legend.layer(
      "Yards",
      "yard",
      "Slots used, and the colours of the vehicles that park there.",
    );
    /** @type {SiteSign[]} */
    this.depots = [];
    /** @type {SiteSign[]} */
    this.yards = [];
    this.yardsInSight = 0;
    this.ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    this.ruler.font = "500 11px system-ui, sans-serif";
  }

  /** @param {Scene} scene */
  draw({ depots, yards, routes }) {
    const { owner } = this;
    if (owner.changed("sites", depots, yards)) {
      owner.legend.list(this.depotLayer, depots.length).clearLayers();
      owner.legend.list(this.yardLayer, yards.length).clearLayers();
      this.depots = depots.map((depot) => this.addDepot(depot, depots.length > 1));
      this.yards = yards.map((yard, index) => this.addYard(yard, index));
    }
    for (const [index, site] of this.yards.entries()) {
      const parked = routes.filter((route) => route.yard === index);
      this.fill(site, parked, yards[index].slots);
    }
  }

  /**
   * @param {Site} depot @param {boolean} named
   * @returns {SiteSign}
   */
  addDepot({ id, name, point, hours }, named) {
    const [layer, sign] = [this.depotLayer, Symbols.element("depot")];
    const marker = Symbols.marker(point, sign, { zIndexOffset: 3000 });
    this.owner.clickable(marker, "depot", id, `${name}\nDepot ${hours}`).addTo(layer);
    return {
      point,
      layer,
      marker,
      sign,
      name: named ? this.addName(name, point, layer) : null,
      parked: [],
      size: [30, 30],
    };
  }

  /**
   * @param {Scene["yards"][0]} yard @param {number} index
   * @returns {SiteSign}
   */
  addYard({ id, name, point, hours, slots }, index) {
    const [layer, sign] = [this.yardLayer, Symbols.element("yard")];
    const tip = () => {
      const { parked } = this.yards[index];
      const who = parked.length ? `Vehicle${parked.length > 1 ? "s" : ""} ${parked.join(", ")}` : "";
      return `${name}\nYard: ${parked.length} of ${Symbols.counted(slots, "slot")} used\n${who}\n${hours}`;
    };
    const marker = Symbols.marker(point, sign, { riseOnHover: true });
    this.owner.clickable(marker, "yard", id, tip).addTo(layer);
    return { point, layer, marker, sign, name: this.addName(name, point, layer), parked: [], size: [0, 0] };
  }

  /** @param {SiteSign} site @param {RouteShape[]} routes @param {number} slots */
  fill(site, routes, slots) {
    const used = routes.length;
    const colours = routes.slice(0, MOST_PARKED_COLOURS).map(({ colour }) => colour);
    const look = [used, ...colours].join();
    site.parked = routes.map((route) => route.vehicle);
    if (look === site.look) return;
    site.look = look;
    const bar = Symbols.element("parked");
    bar.append(...colours.map((colour) => Symbols.element("", "", colour)));
    site.sign.className = `yard ${!used ? "empty" : used > slots ? "over" : used === slots ? "full" : "used"}`;
    site.sign.replaceChildren(`${used}/${slots}`, bar);
    site.marker.setZIndexOffset(used ? 2500 : 2000);
  }

  /** @param {string} text @param {XY} point @param {L.LayerGroup} layer */
  addName(text, point, layer) {
    const label = Object.assign(Symbols.element("site-name", text), { hidden: true });
    Symbols.marker(point, label, { interactive: false, zIndexOffset: 1500 }).addTo(layer);
    return { label, width: Math.min(this.ruler.measureText(text).width, WIDEST_NAME) + 4 };
  }

  /**
   * Yards' signs shrink where they would cover one another, until the user zooms in.
   * @param {FreeSpace} space
   */
  claim(space) {
    const shown = [...this.depots, ...this.yards].filter(({ layer }) => this.owner.map.hasLayer(layer));
    const pixels = shown.map(({ point }) => space.pixel(point));
    this.yardsInSight = shown.filter(
      ({ layer }, index) => layer === this.yardLayer && space.inSight(pixels[index]),
    ).length;
    const [many, crowded] = [this.yardsInSight > MOST_FULL_SIGNS, this.yardsInSight > MOST_LETTERED_SIGNS];
    this.owner.legend.bar.classList.toggle("tiny-yards", crowded);
    for (const [index, site] of shown.entries()) {
      const { x, y } = pixels[index];
      if (site.layer === this.yardLayer) {
        const small = many || pixels.some((p, at) => at !== index && Math.abs(p.x - x) < 44 && Math.abs(p.y - y) < 22);
        const letters = site.sign.textContent.length;
        site.sign.classList.toggle("small", small);
        site.sign.classList.toggle("tiny", crowded);
        site.size = crowded
          ? [7, 7]
          : !small
            ? [20 + 6.5 * letters, 23]
            : site.parked.length
              ? [6 * letters + 3, 16]
              : [11, 11];
      }
      space.claim(pixels[index], ...site.size);
    }
  }

  /**
   * Names go wherever there is room beside their sign: first the depots', then those of the yards in use.
   * @param {FreeSpace} space
   */
  name(space) {
    const { highlight } = this.owner.scene;
    const many = this.yardsInSight > MOST_FULL_SIGNS;
    /** @param {SiteSign} site */
    const urgency = ({ layer, parked }) =>
      layer === this.depotLayer ? 3 : parked.includes(highlight ?? 0) ? 2 : parked.length ? 1 : 0;
    for (const site of [...this.depots, ...this.yards].sort((a, b) => urgency(b) - urgency(a))) {
      const { name, point, layer, size } = site;
      if (!name) continue;
      const { label, width } = name;
      const wanted = this.owner.map.hasLayer(layer) && (!many || urgency(site) >= 2);
      const [across, down] = [(size[0] + width) / 2 + CELL, size[1] / 2 + 6 + CELL];
      const aside = Math.max(0, (width - size[0]) / 2);
      /** @type {XY[]} */
      const sides = [
        [0, down],
        [0, -down],
        [across, 0],
        [-across, 0],
        [aside, down],
        [-aside, down],
        [aside, -down],
        [-aside, -down],
      ];
      const offset = wanted && space.take(space.pixel(point), sides, width, 11);
      if (offset) FreeSpace.shift(label, offset);
      label.hidden = !offset;
    }
  }
}
