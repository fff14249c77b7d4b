// Draws the scenes of views/route_map.py. A new scene redraws only what changed, and keeps pan and zoom.
const MOST_SVG_STOPS = 600;

class RouteMap {
  /** @param {L.Map} map */
  constructor(map) {
    const container = map.getContainer();
    this.map = map;
    /** @type {Scene} Undefined until the first is shown. */
    this.scene = /** @type {any} */ (undefined);
    /** @type {Record<string, string>} */
    this.drawn = {};
    /** @type {(event: MapEvent) => void} */
    this.onEvent = () => {};
    /** @type {((space: FreeSpace) => void)[]} These place a page's own signs, before names and numbers. */
    this.arrangers = [];
    /** @type {EventKind | null} */
    this.lastEvent = null;
    /** @type {Set<number> | null} The vehicles that cannot take the stop that is held. */
    this.refusing = null;
    this.weight = 1;
    this.paper = this.ink = "";
    map.createPane("under");
    this.under = L.svg({ pane: "under", padding: 0.5 });
    this.renderers = { svg: L.svg({ padding: 0.5 }), canvas: L.canvas({ padding: 0.3, tolerance: 3 }) };
    /** @type {L.Renderer} */
    this.renderer = this.renderers.svg;
    this.corner = L.DomUtil.create("div", "corner", container);
    this.warning = L.DomUtil.create("div", "warning", this.corner);
    this.legend = new Legend(map);
    this.viewport = new Viewport(map, this.legend.bar);
    this.sites = new Sites(this);
    this.stopDots = new StopDots(this);
    this.routeLines = new RouteLines(this);
    this.numbers = new RouteNumbers(this);
    this.references = new ReferencePoints(this);
    this.cloud = new PointCloud(this);
    this.background = new Background(this);
    this.dots = new DotLayers(this);
    this.hints = new HintList(this);
    this.dragging = new StopDragging(this);
    if (map.options.crs !== L.CRS.Simple) L.control.scale({ imperial: false }).addTo(map);
    map.on("zoomend", () => this.drawing || this.routeLines.drawArrows());
    map.on("moveend legendswitch", () => this.drawing || this.arrange());
    map.on("click", (event) => this.report("map", null, event.latlng));
    // What the user does next may be anywhere on the page.
    container.addEventListener("pointerleave", () => {
      this.lastEvent = null;
    });
    this.drawing = false;
  }

  get stops() {
    return this.stopDots.dots;
  }

  /** @param {EventKind} kind @param {MapEvent["id"]} id @param {L.LatLng} at @param {DropTarget} [target] */
  report(kind, id, { lat, lng }, target) {
    this.lastEvent = kind;
    this.onEvent({ kind, id, x: lng, y: lat, ...target });
  }

  /**
   * @template {L.Marker | L.Path} T
   * @param {T} layer @param {EventKind} kind @param {MapEvent["id"]} id @param {string | (() => string)} tip
   */
  clickable(layer, kind, id, tip) {
    layer.options.bubblingMouseEvents = false;
    Symbols.withTip(layer, tip).addEventListener("click", (event) => this.report(kind, id, event.latlng));
    return layer;
  }

  /** @param {string} part @param {unknown[]} content */
  changed(part, ...content) {
    const before = this.drawn[part];
    this.drawn[part] = JSON.stringify(content);
    return this.drawn[part] !== before;
  }

  /** @param {number} vehicle */
  faded(vehicle) {
    if (this.refusing) return this.refusing.has(vehicle);
    return this.scene.highlight !== null && this.scene.highlight !== vehicle;
  }

  /** @param {Scene} scene */
  show(scene) {
    this.scene = scene;
    this.drawing = true;
    try {
      this.draw(scene);
    } finally {
      this.drawing = false;
    }
    this.arrange();
  }

  /** @param {Scene} scene */
  draw(scene) {
    const { stops, routes, unserved, highlight, marked, shading } = scene;
    const { backgroundColor, color } = getComputedStyle(this.map.getContainer());
    [this.paper, this.ink] = [backgroundColor, color];
    this.renderer = stops.length > MOST_SVG_STOPS ? this.renderers.canvas : this.renderers.svg;
    this.weight = stops.length > 2000 ? 1.1 : stops.length > 300 ? 1.6 : 2.4;
    const held = this.dragging.heldIndex;
    const hints = held < 0 || scene.hints?.stop === held ? scene.hints : null;
    const refusing = held < 0 ? null : (hints?.vehicles ?? []).filter(({ fits }) => !fits).map((hint) => hint.vehicle);
    this.refusing = refusing && new Set(refusing);

    const newStops = this.changed("stops", stops);
    const newPlan =
      this.changed("plan", routes, unserved, highlight, marked, shading, refusing, this.paper) || newStops;
    const newView = this.aim(scene);
    this.background.draw(scene);
    this.sites.draw(scene);
    if (newStops) this.stopDots.draw(scene);
    if (newPlan) {
      this.routeLines.draw(scene);
      this.stopDots.colour(scene);
    } else if (newView) this.routeLines.drawArrows();
    if (this.changed("references", scene.references) || newPlan) this.references.draw(scene);
    if (this.changed("cloud", scene.cloud)) this.cloud.show(scene.cloud);
    if (this.changed("layers", scene.layers)) this.dots.draw(scene);
    if (this.changed("hints", hints) || newStops) this.hints.draw(hints);
    this.warning.textContent = scene.warning;
    this.legend.explain([
      ...(marked.length ? [{ name: scene.markedAs, symbol: "ring" }] : []),
      ...(shading ? [{ name: shading.title }] : []),
      ...(shading?.bands ?? []).map(({ label, colour }) => ({ name: label, symbol: "stop", colour })),
    ]);
  }

  /**
   * Returns whether the zoom changed.
   * @param {Scene} scene
   */
  aim({ depots, stops, yards, routes, layers, focus, highlight, zoomToHighlight }) {
    const zoom = this.map.getZoom();
    const choices = layers.flatMap(({ dots }) => dots).filter(({ id }) => id !== null);
    this.viewport.cover([...stops, ...[...depots, ...yards, ...choices].map(({ point }) => point)]);
    // The map must not move under a pointer that has just chosen a stop on it.
    const byHand = this.dragging.held !== null || ["stop", "hold", "drop"].includes(this.lastEvent ?? "");
    if (this.changed("highlight", zoomToHighlight && highlight) && zoomToHighlight && !byHand) {
      const trips = routes.find(({ vehicle }) => vehicle === highlight)?.trips ?? [];
      this.viewport.zoomTo(trips.flatMap(({ line, lastLeg }) => [...line, ...lastLeg]));
    }
    if (this.changed("focus", focus) && (focus.length || (this.viewport.focus && !zoomToHighlight))) {
      this.viewport.zoomTo(focus);
    }
    return zoom !== this.map.getZoom();
  }

  // What cannot move claims its place first. Diamonds then step aside, and names and numbers take what is left.
  arrange() {
    if (!this.scene) return;
    const space = new FreeSpace(this.map, this.legend.bar.offsetHeight);
    const { offsetLeft, offsetTop, offsetWidth: width, offsetHeight: height } = this.corner;
    space.claim(L.point(offsetLeft + width / 2, offsetTop + height / 2), width, height);
    this.sites.claim(space);
    this.references.float(space);
    for (const arranger of this.arrangers) arranger(space);
    this.stopDots.claim(space);
    this.sites.name(space);
    this.numbers.place(space, this.routeLines.trips);
  }
}
