// What the map looks at. It fits itself to the data until the user pans or zooms.
const ONE_LINE_LEGEND = 30; // pixels; the first fit comes before the legend is filled

class Viewport {
  /** @param {L.Map} map @param {HTMLElement} legend */
  constructor(map, legend) {
    this.map = map;
    this.legend = legend;
    /** @type {L.LatLngBounds | null} */
    this.bounds = null;
    /** @type {L.LatLngBounds | null} */
    this.focus = null;
    this.moved = false;
    this.legendHeight = 0;
    this.fitted = "";
    const container = map.getContainer();
    const move = () => {
      this.moved = true;
    };
    map.on("dragstart", move);
    container.addEventListener("wheel", () => map.scrollWheelZoom.enabled() && move(), { passive: true });
    for (const gesture of ["dblclick", "touchmove", "keydown"]) {
      container.addEventListener(gesture, move, { passive: true });
    }
    map.zoomControl.getContainer()?.addEventListener("pointerdown", move);
    this.addFitButton();
    this.shareTheWheel();
    // A map in a hidden tab has no size, and fitting it then would kill it.
    new ResizeObserver(() => {
      map.invalidateSize({ animate: false });
      if (!this.moved) this.fit();
    }).observe(container);
    new ResizeObserver(() => {
      container.style.setProperty("--legend-height", `${legend.offsetHeight}px`);
      // A longer legend may cover stops, but the map must not move under the pointer.
      if (!this.moved && legend.offsetHeight > this.legendHeight && !container.matches(":hover")) this.fit();
    }).observe(legend);
  }

  addFitButton() {
    const button = L.DomUtil.create("a", "fit", this.map.zoomControl.getContainer());
    Object.assign(button, { href: "#", title: "Show everything", role: "button", ariaLabel: "Show everything" });
    L.DomEvent.disableClickPropagation(button).on(button, "click", (event) => {
      event.preventDefault();
      this.zoomTo([]);
    });
  }

  // On a page that scrolls, the wheel zooms only after a click on the map.
  shareTheWheel() {
    const wheel = this.map.scrollWheelZoom;
    /** @param {Element} element */
    const scrolls = (element) =>
      (element === element.ownerDocument.scrollingElement || getComputedStyle(element).overflowY === "auto") &&
      element.scrollHeight > element.clientHeight + 4;
    /** @type {(element: Element | null) => boolean} */
    const pageScrolls = (element) => element !== null && (scrolls(element) || pageScrolls(element.parentElement));
    const container = this.map.getContainer();
    container.addEventListener("pointerenter", () => (pageScrolls(frameElement) ? wheel.disable() : wheel.enable()));
    container.addEventListener("pointerdown", () => wheel.enable());
  }

  /**
   * Refits for other data, but not for an edit that leaves the view as useful as it was.
   * @param {(XY | StopRow)[]} points
   */
  cover(points) {
    const before = this.bounds;
    this.bounds = points.length ? L.latLngBounds(points.map(Symbols.at)) : null;
    if (!this.bounds || before?.equals(this.bounds, 0)) return;
    if (!before?.pad(0.5).contains(this.bounds) || !this.bounds.pad(0.5).contains(before)) this.zoomTo([]);
    else if (!this.moved) this.fit();
  }

  /**
   * Without points, shows everything.
   * @param {XY[]} points
   */
  zoomTo(points) {
    this.focus = points.length ? L.latLngBounds(points.map(Symbols.at)).pad(0.05) : null;
    this.moved = false;
    this.fitted = "";
    this.fit();
  }

  fit() {
    const box = this.map.getContainer();
    const bounds = this.focus ?? this.bounds;
    if (!bounds || box.clientWidth < 100 || box.clientHeight < 100) return;
    const onePoint = bounds.getNorthEast().equals(bounds.getSouthWest());
    const maxZoom = this.map.options.crs !== L.CRS.Simple ? (this.focus ? 17 : 16) : onePoint ? 3 : 30;
    this.legendHeight = Math.max(this.legend.offsetHeight, ONE_LINE_LEGEND);
    // Even a fit that moves nothing has every layer drawn again.
    const wanted = [bounds.toBBoxString(), box.clientWidth, box.clientHeight, this.legendHeight].join();
    if (wanted === this.fitted) return;
    this.fitted = wanted;
    this.map.fitBounds(bounds, {
      paddingTopLeft: [44, 22],
      paddingBottomRight: [30, 24 + this.legendHeight],
      maxZoom,
      animate: false,
    });
  }
}
