// Drags a stop onto a leg, a route's number or a hint. The map only reports the drop: the server changes the plan.
const DRAG_THRESHOLD = 5; // pixels, below which a press is a click

class StopDragging {
  /** @param {RouteMap} owner */
  constructor(owner) {
    const container = owner.map.getContainer();
    this.owner = owner;
    this.allowed = false;
    /** @type {{id: string, pixel: L.Point} | null} */
    this.pressed = null;
    /** @type {string | null} The id of the stop that is being dragged. */
    this.held = null;
    /** @type {DropTargets | null} */
    this.targets = null;
    this.preview = L.layerGroup().addTo(owner.map);
    this.ghost = Object.assign(L.DomUtil.create("div", "ghost", container), { hidden: true });
    // These come before Leaflet's own listeners, which would pan the map or take the drop for a click.
    container.addEventListener("pointerdown", (event) => this.press(event), true);
    container.addEventListener("click", (event) => this.dragged && event.stopPropagation(), true);
    container.addEventListener("touchmove", (event) => this.pressed && event.stopPropagation(), true);
    addEventListener("pointermove", (event) => this.move(event));
    addEventListener("pointerup", (event) => this.release(event));
    addEventListener("pointercancel", () => this.end());
    addEventListener("keydown", ({ key }) => key === "Escape" && this.end());
    this.dragged = false;
  }

  /** @param {boolean} allowed */
  allow(allowed) {
    this.allowed = allowed;
    this.owner.map.getContainer().classList.toggle("can-drag", allowed);
    if (!allowed) this.end();
  }

  get heldIndex() {
    return this.held === null ? -1 : this.owner.scene.stops.findIndex((stop) => stop[2] === this.held);
  }

  /** @param {PointerEvent} event */
  press(event) {
    const { map, scene, stopDots } = this.owner;
    this.dragged = false;
    this.end();
    const onControl = event.target instanceof Element && event.target.closest(".leaflet-control, .legend, .corner");
    if (!this.allowed || event.button || !event.isPrimary || onControl || !map.hasLayer(stopDots.layer)) return;
    const pixel = map.mouseEventToContainerPoint(event);
    let reach = Math.max(stopDots.radius + 3, event.pointerType === "touch" ? 12 : 0);
    for (const [index, stop] of scene.stops.entries()) {
      // Of several orders at one address, the marked one is meant.
      const distance = map.latLngToContainerPoint(Symbols.at(stop)).distanceTo(pixel);
      if (distance > reach || (distance === reach && !scene.marked.includes(index))) continue;
      [reach, this.pressed] = [distance, { id: stop[2], pixel }];
    }
    if (this.pressed) map.dragging.disable();
  }

  /** @param {PointerEvent} event */
  move(event) {
    const { owner, pressed } = this;
    if (!pressed) return;
    const pixel = owner.map.mouseEventToContainerPoint(event);
    if (this.held === null) {
      if (pixel.distanceTo(pressed.pixel) < DRAG_THRESHOLD) return;
      this.hold(pressed.id);
      this.dragged = true;
      owner.map.getContainer().setPointerCapture(event.pointerId);
      owner.report("hold", pressed.id, owner.map.containerPointToLatLng(pressed.pixel));
    }
    this.showTarget(this.targetAt(event), pixel);
  }

  /** @param {PointerEvent} event */
  release(event) {
    const { held, owner } = this;
    const target = held === null ? null : this.targetAt(event);
    this.end();
    if (!target) return;
    const { vehicle, position, trip } = target;
    owner.report("drop", held, owner.map.mouseEventToLatLng(event), { vehicle, position, trip });
  }

  end() {
    if (this.pressed) this.owner.map.dragging.enable();
    this.pressed = null;
    if (this.held !== null) this.hold(null);
  }

  /** @param {string | null} id */
  hold(id) {
    this.held = id;
    this.targets = null;
    this.ghost.hidden = id === null;
    this.preview.clearLayers();
    this.owner.map.getContainer().classList.toggle("holding", id !== null);
    this.owner.show(this.owner.scene);
  }

  /**
   * @param {PointerEvent} event
   * @returns {DropTarget | null}
   */
  targetAt(event) {
    const { map, scene } = this.owner;
    const under = document.elementFromPoint(event.clientX, event.clientY);
    const named = under?.closest("[data-target]");
    if (this.heldIndex < 0) return null;
    if (named instanceof HTMLElement) return { vehicle: Number(named.dataset.target), position: null, trip: null };
    if (!under || under.closest(".legend, .corner")) return null;
    if (this.targets?.scene !== scene || this.targets.zoom !== map.getZoom()) {
      this.targets = new DropTargets(map, scene, this.heldIndex);
    }
    return this.targets.nearest(map.mouseEventToLatLng(event));
  }

  /** @param {DropTarget | null} target @param {L.Point} pixel */
  showTarget(target, pixel) {
    const { map, scene, ink } = this.owner;
    const stop = scene.stops[this.heldIndex];
    if (!stop) return;
    const { between = [], after } = target ?? {};
    const place = after === undefined ? "where it fits best" : after < 0 ? "first" : `after ${scene.stops[after][3]}`;
    const text = target ? `Vehicle ${target.vehicle}, ${place}` : "Drop it on a route or its number";
    const side = pixel.x > map.getSize().x / 2 ? "left" : "right";
    this.ghost.replaceChildren(Symbols.element(side, text));
    L.DomUtil.setPosition(this.ghost, pixel);
    this.preview.clearLayers();
    // The legs that the vehicle would then drive.
    const color = scene.routes.find((route) => route.vehicle === target?.vehicle)?.colour ?? ink;
    for (const end of between) {
      Symbols.band([end, stop], { color, opacity: 0.5, className: "preview" }).addTo(this.preview);
    }
  }
}
