/**
 * Keeps the markers that the next scene needs again, since making them is the slow part of a live map.
 * @template {{marker: L.Marker}} Sign
 */
class MarkerPool {
  /** @param {L.LayerGroup} layer */
  constructor(layer) {
    this.layer = layer;
    /** @type {Map<string, Sign>} */
    this.before = new Map();
    /** @type {Map<string, Sign>} */
    this.now = new Map();
  }

  /**
   * The `look` must hold all that `make` draws.
   * @param {unknown[]} look @param {() => Sign} make
   */
  keep(look, make) {
    const key = JSON.stringify(look);
    const sign = this.before.get(key) ?? make();
    this.now.set(key, sign);
    return sign;
  }

  // Shows those that were asked for since the last time, and no others.
  settle() {
    for (const [key, { marker }] of this.before) if (!this.now.has(key)) this.layer.removeLayer(marker);
    for (const [key, { marker }] of this.now) if (!this.before.has(key)) this.layer.addLayer(marker);
    [this.before, this.now] = [this.now, new Map()];
  }
}
