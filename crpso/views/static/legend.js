// The legend under the map. Most entries are also their layer's switch.
class Legend {
  /** @param {L.Map} map */
  constructor(map) {
    this.map = map;
    this.bar = L.DomUtil.create("div", "legend", map.getContainer());
    this.remarks = L.DomUtil.create("div", "remarks", this.bar);
    /** @type {Map<string, HTMLButtonElement>} */
    this.buttons = new Map();
    L.DomEvent.disableClickPropagation(this.bar);
  }

  /**
   * A new layer, whose entry is listed once `list` says so.
   * @param {string} name @param {string} symbol @param {string} meaning
   */
  layer(name, symbol, meaning = "", colour = "") {
    const group = L.layerGroup();
    const button = L.DomUtil.create("button", "", this.bar);
    /** @param {boolean} on */
    const turn = (on) => {
      button.ariaPressed = String(on);
      button.title = `${meaning} Click to ${on ? "hide" : "show"}.`.trim();
      if (on) group.addTo(this.map);
      else group.remove();
      this.map.fire("legendswitch");
    };
    button.append(Symbols.element(`key key-${symbol}`, "", colour), name);
    button.onclick = () => turn(!this.map.hasLayer(group));
    button.hidden = true;
    turn(true);
    this.buttons.set(String(L.stamp(group)), button);
    return group;
  }

  /** @param {L.LayerGroup} group @param {unknown} present */
  list(group, present = true) {
    const button = this.buttons.get(String(L.stamp(group)));
    if (button) button.hidden = !present;
    return group;
  }

  /**
   * Entries that only explain. One without a symbol is a heading.
   * @param {{name: string, symbol?: string, colour?: string}[]} entries
   */
  explain(entries) {
    const shown = entries.map(({ name, symbol, colour }) => {
      const entry = Symbols.element(symbol ? "entry" : "entry title", name);
      if (symbol) entry.prepend(Symbols.element(`key key-${symbol}`, "", colour));
      return entry;
    });
    this.remarks.replaceChildren(...shown);
  }
}
