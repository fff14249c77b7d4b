// The map's symbols. Users' text only ever goes in through textContent.
// Leaflet moves a marker with a 3D transform, which costs the browser a layer for each.
class FlatMarker extends L.Marker {
  /** @param {L.Point} position */
  _setPos(position) {
    const icon = this.getElement();
    if (!icon) return;
    Object.assign(icon, { _leaflet_pos: position });
    icon.style.transform = `translate(${position.x}px, ${position.y}px)`;
    Object.assign(this, { _zIndex: this.options.zIndexOffset });
    icon.style.zIndex = String(this.options.zIndexOffset);
  }
}

const Symbols = {
  MUTED: "#8792a2",
  ALERT: "#e0393e",

  /** @param {XY | StopRow} point */
  at: ([x, y]) => L.latLng(y, x),

  /** @param {number} number @param {string} noun */
  counted: (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`,

  /** @param {string} className @param {string | number} text */
  element(className, text = "", colour = "") {
    const element = L.DomUtil.create("div", className);
    element.textContent = String(text);
    if (colour) element.style.setProperty("--colour", colour);
    return element;
  },

  /**
   * The first line is the heading. A function is asked each time the tip opens.
   * @template {L.Layer} T
   * @param {T} layer
   * @param {string | (() => string)} tip
   */
  withTip(layer, tip) {
    if (!tip) return layer;
    // Always a function, since st_folium would read a string as HTML.
    const content = () => {
      const lines = (typeof tip === "function" ? tip() : tip).split("\n").filter(Boolean);
      const box = Symbols.element("tip");
      box.append(...lines.map((line) => Symbols.element("", line)));
      return box;
    };
    return layer.bindTooltip(content, { sticky: true, opacity: 1 });
  },

  /** @param {XY | StopRow} point @param {HTMLElement} element @param {L.MarkerOptions} options */
  marker(point, element, options = {}) {
    const icon = L.divIcon({ html: element, className: "symbol", iconSize: [0, 0] });
    return new FlatMarker(Symbols.at(point), { icon, keyboard: false, ...options });
  },

  /**
   * A faint band, which nobody takes for a road: it only says that two things belong together.
   * @param {(XY | StopRow)[]} ends
   * @param {L.PolylineOptions} options
   */
  band: (ends, options) =>
    L.polyline(ends.map(Symbols.at), { weight: 7, opacity: 0.25, interactive: false, ...options }),

  /**
   * Chevrons along a line, spaced in pixels so that they suit any zoom.
   * @param {L.Map} map @param {XY[]} line @param {number} size @param {number} spacing
   */
  arrows(map, line, size, spacing) {
    const pixels = line.map((point) => map.project(Symbols.at(point)));
    const chevrons = [];
    let since = spacing / 2;
    for (let i = 1; i < pixels.length; i++) {
      const step = pixels[i].subtract(pixels[i - 1]);
      const length = Math.hypot(step.x, step.y);
      since += length;
      if (!length || since < spacing || (length < 26 && since < 2.5 * spacing)) continue;
      const ahead = step.multiplyBy(size / length);
      const side = L.point(-ahead.y, ahead.x).multiplyBy(0.8);
      const tip = pixels[i - 1].add(step.divideBy(2)).add(ahead.divideBy(2));
      const back = tip.subtract(ahead);
      chevrons.push([back.add(side), tip, back.subtract(side)].map((pixel) => map.unproject(pixel)));
      since = 0;
    }
    return chevrons;
  },
};
