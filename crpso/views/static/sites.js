// The depots and the yards. A yard's sign shows how many of its slots are used, and the colours of who parks there.
const MOST_FULL_SIGNS = 30;
const MOST_LETTERED_SIGNS = 60;
const MOST_PARKED_COLOURS = 8;
const WIDEST_NAME = 150;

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
    /** @type {{point: XY, layer: L.LayerGroup, name: HTMLElement | null, parked: number[], sign?: HTMLElement, size: XY}[]} */
    this.signs = [];
    this.yardsInSight = 0;
    this.ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
    this.ruler.font = "500 11px system-ui, sans-serif";
  }

  /** @param {Scene} scene */
  draw({ depots, yards, routes }) {
    const { owner } = this;
    const parked = yards.map((_, index) => routes.filter((route) => route.yard === index));
    const colours = parked.map((own) => own.map(({ vehicle, colour }) => [vehicle, colour]));
    if (!owner.changed("sites", depots, yards, colours)) return;
    owner.legend.list(this.depotLayer, depots.length).clearLayers();
    owner.legend.list(this.yardLayer, yards.length).clearLayers();
    this.signs = [];
    for (const depot of depots) this.addDepot(depot, depots.length > 1);
    for (const [index, yard] of yards.entries()) this.addYard(yard, parked[index]);
  }

  /** @param {Site} depot @param {boolean} named */
  addDepot({ id, name, point, hours }, named) {
    const layer = this.depotLayer;
    const marker = Symbols.marker(point, Symbols.element("depot"), { zIndexOffset: 3000 });
    this.owner.clickable(marker, "depot", id, `${name}\nDepot ${hours}`).addTo(layer);
    this.signs.push({
      point,
      layer,
      name: named ? this.addName(name, point, layer) : null,
      parked: [],
      size: [30, 30],
    });
  }

  /** @param {Scene["yards"][0]} yard @param {RouteShape[]} routes */
  addYard({ id, name, point, hours, slots }, routes) {
    const [layer, used, parked] = [this.yardLayer, routes.length, routes.map((route) => route.vehicle)];
    const state = !used ? "empty" : used > slots ? "over" : used === slots ? "full" : "used";
    const sign = Symbols.element(`yard ${state}`, `${used}/${slots}`);
    const colours = sign.appendChild(Symbols.element("parked"));
    colours.append(...routes.slice(0, MOST_PARKED_COLOURS).map(({ colour }) => Symbols.element("", "", colour)));
    const who = used ? `Vehicle${used > 1 ? "s" : ""} ${parked.join(", ")}` : "";
    const tip = `${name}\nYard: ${used} of ${Symbols.counted(slots, "slot")} used\n${who}\n${hours}`;
    const marker = Symbols.marker(point, sign, { zIndexOffset: used ? 2500 : 2000, riseOnHover: true });
    this.owner.clickable(marker, "yard", id, tip).addTo(layer);
    this.signs.push({ point, layer, name: this.addName(name, point, layer), parked, sign, size: [0, 0] });
  }

  /** @param {string} text @param {XY} point @param {L.LayerGroup} layer */
  addName(text, point, layer) {
    const name = Object.assign(Symbols.element("site-name", text), { hidden: true });
    Symbols.marker(point, name, { interactive: false, zIndexOffset: 1500 }).addTo(layer);
    return name;
  }

  /**
   * Yards' signs shrink where they would cover one another, until the user zooms in.
   * @param {FreeSpace} space
   */
  claim(space) {
    const shown = this.signs.filter(({ layer }) => this.owner.map.hasLayer(layer));
    const pixels = shown.map(({ point }) => space.pixel(point));
    this.yardsInSight = shown.filter(({ sign }, index) => sign && space.inSight(pixels[index])).length;
    const [many, crowded] = [this.yardsInSight > MOST_FULL_SIGNS, this.yardsInSight > MOST_LETTERED_SIGNS];
    for (const [index, site] of shown.entries()) {
      const { x, y } = pixels[index];
      if (site.sign) {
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
    /** @param {Sites["signs"][0]} site */
    const urgency = ({ sign, parked }) => (!sign ? 3 : parked.includes(highlight ?? 0) ? 2 : parked.length ? 1 : 0);
    for (const site of this.signs.toSorted((a, b) => urgency(b) - urgency(a))) {
      const { name, point, layer, size } = site;
      if (!name) continue;
      name.hidden = true;
      if (!this.owner.map.hasLayer(layer) || (many && urgency(site) < 2)) continue;
      const width = Math.min(this.ruler.measureText(name.textContent).width, WIDEST_NAME) + 4;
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
      const offset = space.take(space.pixel(point), sides, width, 11);
      if (offset) FreeSpace.shift(name, offset);
      name.hidden = !offset;
    }
  }
}
