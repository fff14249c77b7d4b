// The legend under the map. Each entry is also its layer's switch.
class Legend {
  constructor(map) {
    this.map = map;
    this.bar = L.DomUtil.create("div", "legend", map.getContainer());
    this.entries = new Map();
    L.DomEvent.disableClickPropagation(this.bar);
    const container = map.getContainer();
    new ResizeObserver(() => container.style.setProperty("--legend-height", `${this.bar.offsetHeight}px`)).observe(this.bar);
  }

  // The named layer, made on first use. Its entry is listed only while `present`.
  layer(name, symbol, present, shown = true) {
    if (!this.entries.has(name)) {
      const group = L.layerGroup();
      const button = L.DomUtil.create("button", "", this.bar);
      const turn = (on) => {
        button.setAttribute("aria-pressed", on);
        button.title = on ? "Hide" : "Show";
        on ? group.addTo(this.map) : group.remove();
      };
      button.append(Symbols.element(`key key-${symbol}`), name);
      button.onclick = () => turn(!this.map.hasLayer(group));
      turn(shown);
      this.entries.set(name, { group, button });
    }
    const { group, button } = this.entries.get(name);
    button.hidden = !present;
    return group;
  }
}
