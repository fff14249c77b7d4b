// Lists, best first, what each vehicle would make of the chosen stop. A row takes a drop, or a click.
class HintList {
  /** @param {RouteMap} owner */
  constructor(owner) {
    this.owner = owner;
    this.box = Object.assign(L.DomUtil.create("details", "hints", owner.corner), { open: true, hidden: true });
    L.DomEvent.disableClickPropagation(this.box).disableScrollPropagation(this.box);
  }

  /** @param {Scene["hints"]} hints */
  draw(hints) {
    const { owner, box } = this;
    box.hidden = !hints?.vehicles.length;
    if (!hints) return;
    const stop = owner.scene.stops[hints.stop];
    const title = Object.assign(L.DomUtil.create("summary"), { textContent: `Move ${stop[3]} to`, title: stop[3] });
    const list = Symbols.element("list");
    for (const { vehicle, fits, text, colour } of hints.vehicles) {
      const row = L.DomUtil.create("button", `hint ${fits ? "fits" : "refuses"}`, list);
      row.append(Symbols.element("chip", vehicle, colour), Symbols.element("", text));
      row.dataset.target = String(vehicle);
      row.title = row.ariaLabel = `Vehicle ${vehicle}: ${text}`;
      row.onclick = () => owner.report("drop", stop[2], Symbols.at(stop), { vehicle, position: null, trip: null });
    }
    box.replaceChildren(title, list);
  }
}
