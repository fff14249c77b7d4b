// The particle's numbers, which can be changed, each beside the row of the priority matrix that follows from it.
/** @import { DecodingView } from "./decoding.js" */
import { div, element, span } from "./dom.js";
import { VirtualRows } from "./virtual_rows.js";

const MOST_CHIPS = 4;
const LONGEST_SHORT_NAME = 6;

/** @param {number} value */
const amount = (value) =>
  value.toLocaleString("en", {
    maximumSignificantDigits: value < 1000 ? 3 : 7,
    maximumFractionDigits: 0,
    roundingPriority: "morePrecision",
  });

/** @param {HTMLElement} part @param {string} title */
const titled = (part, title) => Object.assign(part, { title });

/** @param {string | number} text @param {string} mood */
function chip(text, mood, colour = "") {
  const made = span(`chip ${mood}`, String(text));
  if (colour) made.style.setProperty("--colour", colour);
  return made;
}

/**
 * The first few of a ranking, and the one that was chosen if it lies further down.
 * @param {number[]} first @param {number} total @param {number | null} chosen @param {number} most
 * @param {(item: number, rank: number) => HTMLElement} makeChip
 */
function ranking(first, total, chosen, most, makeChip) {
  const shown = first.slice(0, most);
  const far = chosen !== null && !shown.includes(chosen) ? [makeChip(chosen, total)] : [];
  if (far.length) shown.pop();
  return [...shown.map(makeChip), ...(total > shown.length + far.length ? [span("soft", "…")] : []), ...far];
}

/** @param {string} ariaLabel @param {number} most @param {(value: number) => void} onChange */
function slider(ariaLabel, most, onChange) {
  const input = element("input", { type: "range", min: "0", max: String(most), step: "any", ariaLabel });
  input.oninput = () => onChange(input.valueAsNumber);
  return input;
}

export class CustomerTable {
  /** @param {DecodingView} view */
  constructor(view) {
    this.view = view;
    this.rows = new VirtualRows(30, (customer) => this.row(customer));
    this.holding = false;
    /** @type {number[]} */
    this.ranks = [];
    const head = div(
      "head",
      span("rank", "#"),
      span("name", "Customer"),
      span("control", "Priority"),
      span("chips", "Vehicles asked"),
    );
    head.title =
      "Customers in the order in which they are placed, each with its row of the vehicle priority matrix: nearest reference point first";
    this.element = element("div", { className: "table", id: "customers" }, head, this.rows.element);
    // A row that moved while its slider was held would slip from under the pointer.
    this.element.onpointerdown = ({ target }) => {
      this.holding = target instanceof HTMLInputElement;
    };
    for (const release of ["pointerup", "pointercancel"]) {
      addEventListener(release, () => {
        if (!this.holding) return;
        this.holding = false;
        this.show();
      });
    }
  }

  show() {
    const order = this.view.scene.placements.map(({ customer }) => customer);
    for (const [rank, customer] of order.entries()) this.ranks[customer] = rank;
    this.rows.show(this.holding ? this.rows.items : order);
  }

  /** @param {number} customer */
  row(customer) {
    const { view } = this;
    const vehicles = view.map.problem.colours.length;
    const label = view.map.label(customer);
    const [rank, value, chips] = [span("rank soft"), span("value"), span("chips")];
    const input = slider(`Priority of ${label}`, 1, (priority) =>
      view.change({ part: "priorities", index: customer, value: priority }),
    );
    const name = element("button", { className: "name", onclick: () => view.goToCustomer(customer) }, label);
    const row = div("row", rank, titled(name, `${label}: show its step`), span("control", input, value), chips);
    const update = () => {
      const place = this.ranks[customer];
      const { choices, refused, vehicle } = view.scene.placements[place];
      const placed = place < view.state.placed;
      /** @param {number} number @param {number} at */
      const makeChip = (number, at) =>
        chip(number, !placed ? "" : number === vehicle ? "yes" : at < refused ? "no" : "", view.map.colour(number));
      rank.textContent = String(place + 1);
      input.valueAsNumber = view.scene.priorities[customer];
      value.textContent = view.scene.priorities[customer].toFixed(2);
      const most = vehicles < 100 ? MOST_CHIPS : MOST_CHIPS - 1;
      chips.replaceChildren(...ranking(choices, vehicles, placed ? vehicle : null, most, makeChip));
      row.classList.toggle("current", view.state.placement?.customer === customer);
    };
    return { row, update };
  }
}

export class VehicleTable {
  /** @param {DecodingView} view */
  constructor(view) {
    this.view = view;
    this.rows = new VirtualRows(view.map.problem.parks ? 84 : 60, (vehicle) => this.row(vehicle));
    this.foot = div("foot");
    const head = div("head", "Vehicle and reference point");
    this.element = element("div", { className: "table", id: "vehicles" }, head, this.rows.element, this.foot);
  }

  show() {
    const { map, scene } = this.view;
    const from = scene.yardRule === "nearest" ? "the last stop" : "the reference point";
    this.foot.textContent = map.problem.parks ? `Yards nearest ${from} are tried first.` : "";
    this.rows.show(map.vehicles);
  }

  /** @param {number} vehicle */
  row(vehicle) {
    const { view } = this;
    const { map } = view;
    const { capacities, demands, parks } = map.problem;
    const capacity = capacities[vehicle - 1];
    const [point, carries, value, yards] = [span("point"), span("carries soft"), span("value"), span("chips")];
    const input = slider(`Load limit of vehicle ${vehicle}`, capacity, (limit) =>
      view.change({ part: "limits", index: vehicle - 1, value: limit }),
    );
    const row = div(
      "row vehicle",
      div("line", chip(vehicle, "yes", map.colour(vehicle)), point, carries),
      div("line", span("term soft", "Load limit"), span("control", input, value)),
      parks && div("line", span("term soft", "Yards"), yards),
    );
    row.style.setProperty("--colour", map.colour(vehicle));
    const update = () => {
      const { scene, state } = view;
      const stops = state.routes.find((route) => route.vehicle === vehicle)?.stops ?? [];
      point.textContent = `at ${map.position(scene.points[vehicle - 1])}`;
      carries.textContent = stops.length
        ? `carries ${amount(stops.reduce((load, stop) => load + demands[stop], 0))}`
        : "empty";
      input.valueAsNumber = scene.limits[vehicle - 1];
      value.textContent = `${amount(scene.limits[vehicle - 1])} of ${amount(capacity)}`;
      if (parks) yards.replaceChildren(...this.yardChips(vehicle));
      row.classList.toggle("current", (state.placement ?? state.parking)?.vehicle === vehicle);
    };
    return { row, update };
  }

  /** @param {number} vehicle */
  yardChips(vehicle) {
    const { map, scene, state } = this.view;
    const choices = scene.yardChoices[vehicle - 1];
    if (scene.yardRule === "nearest" && (!choices.length || state.placed < scene.placements.length)) {
      return [span("soft", state.finished ? "none needed" : "after its last stop")];
    }
    const { yard = null, passed = [] } = state.parkings.get(vehicle) ?? {};
    const most = map.scene.yards.some(({ name }) => name.length > LONGEST_SHORT_NAME) ? MOST_CHIPS - 1 : MOST_CHIPS;
    return ranking(choices, map.scene.yards.length, yard, most, (index) => {
      const why = passed.find(([other]) => other === index)?.[1];
      const name = map.yardName(index);
      const mood = index === yard ? "yes" : why ? "no" : "";
      return titled(
        chip(name, `named ${mood}`),
        why ? `${name}: ${why === "full" ? "full" : "out of reach in time"}` : name,
      );
    });
  }
}
