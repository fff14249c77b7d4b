// Draws the scenes of views/route_map.py. A new scene redraws only what changed, and keeps pan and zoom.
const MOST_SVG_STOPS = 600;
const MOST_NUMBERED_ROUTES = 60;
const MOST_FULL_SIGNS = 30;
const MOST_LETTERED_SIGNS = 60;

class RouteMap {
  constructor(map) {
    Object.assign(this, { map, legend: new Legend(map), drawn: {}, stops: [], yards: [], routes: [], extras: [] });
    this.onEvent = () => {};
    this.warning = L.DomUtil.create("div", "warning", map.getContainer());
    map.createPane("under").style.zIndex = 350;
    this.under = L.svg({ pane: "under" });
    this.renderers = { svg: L.svg({ padding: 0.5 }), canvas: L.canvas({ padding: 0.3, tolerance: 3 }) };
    if (map.options.crs !== L.CRS.Simple) L.control.scale({ imperial: false }).addTo(map);
    map.attributionControl?.setPrefix(false);
    this.addFitButton();
    this.shareTheWheel();
    map.on("zoomend", () => this.drawArrows()).on("moveend", () => this.sizeYards());
    map.on("click", (event) => this.report("map", null, event.latlng));
    map.on("dragstart", () => (this.moved = true));
    map.getContainer().addEventListener("wheel", () => (this.moved ||= map.scrollWheelZoom.enabled()), { passive: true });
    for (const gesture of ["dblclick", "touchmove", "keydown"]) {
      map.getContainer().addEventListener(gesture, () => (this.moved = true), { passive: true });
    }
    map.zoomControl.getContainer().addEventListener("pointerdown", () => (this.moved = true));
    // A map in a hidden tab has no size, and fitting it then would kill it.
    this.resizes = new ResizeObserver(() => {
      map.invalidateSize({ animate: false });
      if (!this.moved) this.fit();
    });
    this.resizes.observe(map.getContainer());
  }

  remove() {
    this.resizes.disconnect();
    this.map.remove().getContainer().remove();
  }

  addFitButton() {
    const button = L.DomUtil.create("a", "fit", this.map.zoomControl.getContainer());
    Object.assign(button, { href: "#", title: "Show everything", role: "button", ariaLabel: "Show everything" });
    L.DomEvent.disableClickPropagation(button).on(button, "click", (event) => {
      event.preventDefault();
      this.fit();
    });
  }

  // On a page that scrolls, the wheel zooms only after a click on the map.
  shareTheWheel() {
    const wheel = this.map.scrollWheelZoom;
    const scrolls = (element) =>
      (element === element.ownerDocument.scrollingElement || getComputedStyle(element).overflowY === "auto") &&
      element.scrollHeight > element.clientHeight + 4;
    const pageScrolls = (element) => element && (scrolls(element) || pageScrolls(element.parentElement));
    const container = this.map.getContainer();
    container.addEventListener("pointerenter", () => (pageScrolls(window.frameElement) ? wheel.disable() : wheel.enable()));
    container.addEventListener("pointerdown", () => wheel.enable());
  }

  fit() {
    const box = this.map.getContainer();
    if (!this.bounds || box.clientWidth < 100 || box.clientHeight < 100) return;
    this.moved = false;
    const maxZoom = this.scene.geographic ? 16 : this.bounds.getNorthEast().equals(this.bounds.getSouthWest()) ? 3 : 30;
    const paddingBottomRight = [30, 22 + this.legend.bar.offsetHeight];
    this.map.fitBounds(this.bounds, { paddingTopLeft: [44, 22], paddingBottomRight, maxZoom, animate: false });
  }

  report(kind, id, { lat, lng }) {
    this.onEvent({ kind, id, x: lng, y: lat });
  }

  clickable(layer, kind, id, tip) {
    layer.options.bubblingMouseEvents = false;
    return Symbols.withTip(layer, tip).on("click", (event) => this.report(kind, id, event.latlng));
  }

  changed(part, ...content) {
    const text = JSON.stringify(content);
    return this.drawn[part] !== text && Boolean((this.drawn[part] = text));
  }

  show(scene) {
    this.scene = scene;
    const { depot, stops, yards, routes, unserved, references, highlight, marked } = scene;
    this.renderer = stops.length > MOST_SVG_STOPS ? this.renderers.canvas : this.renderers.svg;
    this.weight = stops.length > 2000 ? 1.1 : stops.length > 300 ? 1.6 : 2.4;
    this.paper = getComputedStyle(this.map.getContainer()).backgroundColor;
    const parks = routes.some((route) => route.parks);
    const layers = {
      depot: this.legend.layer("Depot", "depot", depot),
      stops: this.legend.layer("Stops", "stop", stops.length),
      unserved: this.legend.layer("Unserved", "unserved", unserved.length),
      yards: this.legend.layer("Yards", "yard", yards.length),
      routes: this.legend.layer("Routes", "route", routes.length),
      legs: this.legend.layer("Leg to yard", "leg", parks),
      references: this.legend.layer("Reference points", "reference", references.length),
    };
    const newStops = this.changed("stops", stops);
    const newPlan = this.changed("plan", routes, unserved, highlight, marked, this.paper) || newStops;
    this.frame(scene);
    if (newStops) this.drawStops(layers.stops.clearLayers());
    if (this.changed("places", depot, yards)) this.drawPlaces(layers.depot.clearLayers(), layers.yards.clearLayers());
    if (newPlan) {
      this.drawRoutes(layers.routes.clearLayers(), layers.legs.clearLayers());
      this.colourStops(layers.unserved.clearLayers());
    }
    if (this.changed("references", references) || newPlan) {
      this.drawReferences(layers.references.clearLayers());
    }
    if (this.changed("layers", scene.layers) || newPlan) this.drawLayers();
    this.warning.textContent = scene.warning;
  }

  // Refits for other data, but not for an edit that leaves the view as useful as it was.
  frame({ depot, stops, yards }) {
    const points = [...stops, ...yards.map((yard) => yard.point), ...(depot ? [depot.point] : [])];
    const before = this.bounds;
    this.bounds = points.length ? L.latLngBounds(points.map(Symbols.at)) : null;
    if (!this.bounds || before?.equals(this.bounds, 0)) return;
    if (!this.moved || !before?.pad(0.5).contains(this.bounds) || !this.bounds.pad(0.5).contains(before)) this.fit();
  }

  faded(vehicle) {
    return this.scene.highlight !== null && this.scene.highlight !== vehicle;
  }

  drawPlaces(depotLayer, yardLayer) {
    const { depot, yards } = this.scene;
    if (depot) {
      const marker = Symbols.marker(depot.point, Symbols.element("depot"), { zIndexOffset: 3000 });
      this.clickable(marker, "depot", depot.id, depot.tip).addTo(depotLayer);
    }
    this.yards = yards.map((yard) => {
      const state = !yard.used ? "empty" : yard.used > yard.slots ? "over" : yard.used === yard.slots ? "full" : "used";
      const sign = Symbols.element(`yard ${state}`, `${yard.used}/${yard.slots}`);
      const marker = Symbols.marker(yard.point, sign, { zIndexOffset: yard.used ? 2500 : 2000, riseOnHover: true });
      this.clickable(marker, "yard", yard.id, yard.tip).addTo(yardLayer);
      return { sign, at: marker.getLatLng() };
    });
    this.sizeYards();
  }

  // Signs shrink where they would cover one another, until the user zooms in.
  sizeYards() {
    const pixels = this.yards.map(({ at }) => this.map.project(at));
    const inView = this.yards.filter(({ at }) => this.map.getBounds().contains(at)).length;
    this.yards.forEach(({ sign }, index) => {
      const { x, y } = pixels[index];
      const touches = (other, at) => at !== index && Math.abs(other.x - x) < 44 && Math.abs(other.y - y) < 20;
      sign.classList.toggle("small", inView > MOST_FULL_SIGNS || pixels.some(touches));
      sign.classList.toggle("tiny", inView > MOST_LETTERED_SIGNS);
    });
  }

  drawStops(layer) {
    this.stops = this.scene.stops.map(([x, y, id, tip], index) => {
      const dot = L.circleMarker([y, x], { renderer: this.renderer, className: "stop" });
      return this.clickable(dot, "stop", id, () => tip + (this.visits[index] ?? "")).addTo(layer);
    });
  }

  colourStops(unservedLayer) {
    const { stops, routes, unserved, marked } = this.scene;
    const radius = this.weight * 1.75;
    const styles = stops.map(() => ({ fillColor: "#8792a2", fillOpacity: 1, color: this.paper, weight: this.weight / 2, radius }));
    this.visits = {};
    for (const { vehicle, colour, stops: visited, times } of routes) {
      visited.forEach((index, order) => {
        Object.assign(styles[index], { fillColor: colour, fillOpacity: this.faded(vehicle) ? 0.3 : 1 });
        this.visits[index] = `\nVehicle ${vehicle}, stop ${order + 1}${times ? `, at ${times[order]}` : ""}`;
      });
    }
    for (const [index, reason] of unserved) {
      this.visits[index] = `\n${reason}`;
      Object.assign(styles[index], { fillColor: "#e0393e" });
      if (unserved.length > MOST_SVG_STOPS) continue;
      const cross = Symbols.marker(stops[index], Symbols.element("unserved"), { zIndexOffset: 1000 });
      this.clickable(cross, "stop", stops[index][2], stops[index][3] + this.visits[index]).addTo(unservedLayer);
    }
    const ink = getComputedStyle(this.map.getContainer()).color;
    for (const index of marked) Object.assign(styles[index], { color: ink, weight: 2.5, radius: radius + 3, fillOpacity: 1 });
    this.stops.forEach((dot, index) => dot.setStyle(styles[index]).bringToFront());
  }

  drawRoutes(routeLayer, legLayer) {
    const { routes, stops, highlight } = this.scene;
    this.routes = routes.map((route) => {
      const faded = this.faded(route.vehicle);
      const weight = this.weight + (route.vehicle === highlight ? 1.6 : 0);
      const style = { color: route.colour, weight, opacity: faded ? 0.16 : 0.92, renderer: this.renderer };
      const add = (points, layer, options) => {
        const line = L.polyline(points.map(Symbols.at), { ...style, ...options });
        this.clickable(line, "route", route.vehicle, route.tip).addTo(layer);
      };
      add(route.line, routeLayer, { className: "route" });
      if (route.lastLeg.length) add(route.lastLeg, route.parks ? legLayer : routeLayer, { className: "leg", dashArray: "5 6" });
      if (!faded && (routes.length <= MOST_NUMBERED_ROUTES || route.vehicle === highlight)) {
        const badge = Symbols.element("number", route.vehicle, route.colour);
        const marker = Symbols.marker(stops[route.stops[route.stops.length >> 1]], badge);
        this.clickable(marker, "route", route.vehicle, route.tip).addTo(routeLayer);
      }
      const arrows = L.polyline([], { ...style, weight: weight * 0.85, interactive: false, className: "arrows" });
      return { line: faded ? [] : [...route.line, ...route.lastLeg.slice(0, 1)], arrows: arrows.addTo(routeLayer) };
    });
    this.drawArrows();
  }

  drawArrows() {
    const spacing = this.routes.length > 30 ? 150 : 60;
    for (const { line, arrows } of this.routes) arrows.setLatLngs(Symbols.arrows(this.map, line, 2 + 1.4 * this.weight, spacing));
  }

  drawReferences(layer) {
    const { references, routes, stops } = this.scene;
    const routeOf = new Map(routes.map((route) => [route.vehicle, route]));
    const many = references.length > MOST_NUMBERED_ROUTES;
    for (const { vehicle, point, colour } of references) {
      const opacity = this.faded(vehicle) ? 0.2 : 1;
      const away = (stop) => Math.hypot(stop[0] - point[0], stop[1] - point[1]);
      const nearest = routeOf.get(vehicle)?.stops.map((index) => stops[index]).reduce((a, b) => (away(b) < away(a) ? b : a));
      if (nearest) {
        const style = { color: colour, weight: 1.4, dashArray: "1 4", opacity, interactive: false, className: "tie" };
        L.polyline([point, nearest].map(Symbols.at), { ...style, renderer: this.renderer }).addTo(layer);
      }
      const sign = Symbols.element(`reference ${many ? "small" : ""}`, many ? "" : vehicle, colour);
      sign.dataset.vehicle = vehicle;
      const marker = Symbols.marker(point, sign, { opacity, zIndexOffset: -500 });
      this.clickable(marker, "reference", vehicle, `Reference point of vehicle ${vehicle}`).addTo(layer);
    }
  }

  drawLayers() {
    for (const name of this.extras) this.legend.layer(name, "", false).clearLayers();
    this.extras = this.scene.layers.map(({ name, dots }) => {
      const layer = this.legend.layer(name, "dot", dots.length);
      for (const { point, colour, radius, label } of dots) {
        const style = { color: colour, radius, weight: 0, fillOpacity: 0.9, interactive: false, renderer: this.renderer };
        L.circleMarker(Symbols.at(point), style).addTo(layer);
        Symbols.marker(point, Symbols.element("label", label), { interactive: false }).addTo(layer);
      }
      return name;
    });
  }
}
