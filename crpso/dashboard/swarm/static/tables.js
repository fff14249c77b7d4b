// The particle's numbers, which can be changed, each beside the row of the priority matrix that follows from it.
import { div, element, span } from "./dom.js";
import { Rows } from "./rows.js";

const MOST_CHIPS = 4;
const LONGEST_SHORT_NAME = 6;
const amount = (value) => value.toLocaleString("en", { maximumSignificantDigits: value < 1000 ? 3 : 7, maximumFractionDigits: 0, roundingPriority: "morePrecision" });
const titled = (part, title) => Object.assign(part, { title });

function chip(text, mood, colour) {
  const made = span(`chip ${mood}`, String(text));
  if (colour) made.style.setProperty("--colour", colour);
  return made;
}

// The first few of a ranking, and the one that was chosen if it lies further down.
function ranking(first, total, chosen, most, makeChip) {
  const shown = first.slice(0, most);
  const far = chosen !== null && !shown.includes(chosen);
  if (far) shown.pop();
  return [...shown.map(makeChip), ...(total > shown.length + far ? [span("soft", "…")] : []), ...(far ? [makeChip(chosen)] : [])];
}

function slider(ariaLabel, max, onChange) {
  const input = element("input", { type: "range", min: 0, max, step: "any", ariaLabel });
  input.oninput = () => onChange(+input.value);
  return input;
}

export class CustomerTable {
  constructor(view) {
    Object.assign(this, { view, rows: new Rows(30, (customer) => this.row(customer)), holding: false });
    const head = div("head", span("rank", "#"), span("name", "Customer"), span("control", "Priority"), span("chips", "Vehicles asked"));
    head.title = "Customers in the order in which they are placed, each with its row of the vehicle priority matrix: nearest reference point first";
    this.element = element("div", { className: "table", id: "customers" }, head, this.rows.element);
    // A row that moved while its slider was held would slip from under the pointer.
    this.element.onpointerdown = (event) => (this.holding = event.target.type === "range");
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
    this.ranks = new Map(order.map((customer, rank) => [customer, rank]));
    this.rows.show(this.holding ? this.rows.items : order);
  }

  row(customer) {
    const { view } = this;
    const mostVehicles = view.ground.colours.length < 100 ? MOST_CHIPS : MOST_CHIPS - 1;
    const label = view.ground.label(customer);
    const [rank, value, chips] = [span("rank soft"), span("value"), span("chips")];
    const input = slider(`Priority of ${label}`, 1, (priority) => view.change("priorities", customer, priority));
    const name = element("button", { className: "name", onclick: () => view.goToCustomer(customer) }, label);
    const row = div("row", rank, titled(name, `${label}: show its step`), span("control", input, value), chips);
    row.update = () => {
      const place = this.ranks.get(customer);
      const { choices, refused, vehicle } = view.scene.placements[place];
      const placed = place < view.state.placed;
      const mood = (number, at) => (!placed ? "" : number === vehicle ? "yes" : at < refused ? "no" : "");
      const makeChip = (number, at) => chip(number, mood(number, at), view.ground.colour(number));
      rank.textContent = place + 1;
      input.value = view.scene.priorities[customer];
      value.textContent = view.scene.priorities[customer].toFixed(2);
      chips.replaceChildren(...ranking(choices, view.ground.colours.length, placed ? vehicle : null, mostVehicles, makeChip));
      row.classList.toggle("current", view.state.placement?.customer === customer);
    };
    return row;
  }
}

export class VehicleTable {
  constructor(view) {
    Object.assign(this, { view, rows: new Rows(view.ground.parks ? 84 : 60, (vehicle) => this.row(vehicle)) });
    this.foot = div("foot");
    const head = div("head", "Vehicle and reference point");
    this.element = element("div", { className: "table", id: "vehicles" }, head, this.rows.element, this.foot);
  }

  show() {
    const { ground, scene } = this.view;
    const unused = scene.yardRule === "nearest" ? " This yard rule goes by the last stop instead." : "";
    this.foot.textContent = ground.parks ? `Yards nearest the point come first.${unused}` : "";
    this.rows.show(ground.colours.map((_, index) => index + 1));
  }

  row(vehicle) {
    const { view } = this;
    const { ground } = view;
    const mostYards = ground.yards.some((name) => name.length > LONGEST_SHORT_NAME) ? MOST_CHIPS - 1 : MOST_CHIPS;
    const capacity = ground.capacities[vehicle - 1];
    const [point, carries, value, yards] = [span("point"), span("carries soft"), span("value"), span("chips")];
    const input = slider(`Load limit of vehicle ${vehicle}`, capacity, (limit) => view.change("limits", vehicle - 1, limit));
    const row = div(
      "row vehicle",
      div("line", chip(vehicle, "yes", ground.colour(vehicle)), point, carries),
      div("line", span("term soft", "Load limit"), span("control", input, value)),
      ground.parks && titled(div("line", span("term soft", "Yards"), yards), "Its row of the yard priority matrix"),
    );
    row.style.setProperty("--colour", ground.colour(vehicle));
    row.update = () => {
      const { scene, state } = view;
      const stops = state.routes.find((route) => route.vehicle === vehicle)?.stops ?? [];
      const { yard = null, passed = [] } = state.parkings.get(vehicle) ?? {};
      const mood = (index) => (index === yard ? "yes" : passed.some(([other]) => other === index) ? "no" : "");
      const makeChip = (index) => titled(chip(ground.yards[index], `named ${mood(index)}`), ground.yards[index]);
      point.textContent = `at ${ground.position(scene.points[vehicle - 1])}`;
      carries.textContent = stops.length ? `carries ${amount(stops.reduce((load, stop) => load + ground.demands[stop], 0))}` : "empty";
      input.value = scene.limits[vehicle - 1];
      value.textContent = `${amount(scene.limits[vehicle - 1])} of ${amount(capacity)}`;
      if (ground.parks) yards.replaceChildren(...ranking(scene.yardChoices[vehicle - 1], ground.yards.length, yard, mostYards, makeChip));
      row.classList.toggle("current", (state.placement ?? state.parking)?.vehicle === vehicle);
    };
    return row;
  }
}
