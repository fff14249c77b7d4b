// Street lines for as long as no tile has loaded, and OpenStreetMap's credit wherever its streets show.
const STREET_STEPS_A_DEGREE = 100_000;
const STREET_WEIGHTS = [3, 2, 1]; // by rank

class Background {
  /** @param {RouteMap} owner */
  constructor(owner) {
    const { map } = owner;
    this.owner = owner;
    this.hasTiles = false;
    this.credited = false;
    this.streets = "";
    this.layer = owner.legend.layer("Streets", "street");
    this.renderer = L.canvas({ pane: "streets", padding: 0.3 });
    map.createPane("streets");
    map.attributionControl?.setPrefix(false);
    map.eachLayer((layer) => {
      layer.once("tileload", () => {
        this.hasTiles = true;
        if (owner.scene) this.draw(owner.scene);
      });
    });
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { map, legend } = this.owner;
    const streets = this.hasTiles ? "" : scene.streets;
    const credited = Boolean(streets || scene.onRoads);
    if (credited && !this.credited) map.attributionControl?.addAttribution(STREETS_CREDIT);
    if (!credited && this.credited) map.attributionControl?.removeAttribution(STREETS_CREDIT);
    this.credited = credited;
    if (streets === this.streets) return;
    this.streets = streets;
    legend.list(this.layer, streets).clearLayers();
    map.getContainer().classList.toggle("has-streets", Boolean(streets));
    if (!streets) return;
    /** @type {number[][]} */
    const packed = JSON.parse(streets);
    for (const [rank, weight] of STREET_WEIGHTS.entries()) {
      const lines = packed.filter((street) => street[0] === rank).map(Background.unpack);
      const style = { color: Symbols.MUTED, weight, opacity: 0.3, interactive: false, renderer: this.renderer };
      L.polyline(lines, style).addTo(this.layer);
    }
  }

  /** @param {number[]} steps */
  static unpack(steps) {
    const line = [];
    for (let at = 1, x = 0, y = 0; at < steps.length; at += 2) {
      x += steps[at];
      y += steps[at + 1];
      line.push(L.latLng(y / STREET_STEPS_A_DEGREE, x / STREET_STEPS_A_DEGREE));
    }
    return line;
  }
}
