// The dots that a page adds, such as a late order or the places that an address might mean.
class DotLayers {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    /** @type {Map<string, L.LayerGroup>} */
    this.layers = new Map();
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { legend } = this.owner;
    for (const layer of this.layers.values()) legend.list(layer, false).clearLayers();
    for (const { name, dots } of scene.layers) {
      if (!dots.length) continue;
      const layer = this.layers.get(name) ?? legend.layer(name, "dot", "", dots[0].colour);
      this.layers.set(name, legend.list(layer));
      for (const dot of dots) this.add(dot, layer);
    }
  }

  /** @param {DotShape} dot @param {L.LayerGroup} layer */
  add({ point, colour, radius, label, id, tip }, layer) {
    const disc = Symbols.element("dot", "", colour);
    disc.style.setProperty("--radius", `${radius}px`);
    disc.append(Symbols.element("label", label));
    const marker = Symbols.marker(point, disc, { interactive: id !== null, zIndexOffset: 5000, riseOnHover: true });
    (id === null ? marker : this.owner.clickable(marker, "dot", id, tip)).addTo(layer);
  }
}
