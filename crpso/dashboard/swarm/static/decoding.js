// One particle, opened up. The server decodes it after every change; stepping through the answer happens here.
/** @import { Change, DecodingScene, Step } from "./scenes.js" */
/** @import { SwarmMap } from "./swarm_map.js" */
import { ChangeQueue } from "./change_queue.js";
import { byId, clamp, div, element, showFigures, themeColour } from "./dom.js";
import { narration } from "./narration.js";
import { ParticleBars } from "./particle_bars.js";
import { Player } from "./player.js";
import { PointHandles } from "./point_handles.js";
import { lastStep, stateAt } from "./steps.js";
import { CustomerTable, VehicleTable } from "./tables.js";
import { Territories } from "./territories.js";

const PLAYING_MS = 45_000;
const SLOWEST_STEP_MS = 1800;
const MOST_PLAIN_ROUTES = 4; // among more, the one in question is picked out

export class DecodingView {
  /** @param {SwarmMap} map @param {(batch: object) => void} report */
  constructor(map, report) {
    this.map = map;
    // Both are set by the first `show`, before anything is drawn.
    this.scene = /** @type {DecodingScene} */ ({});
    this.state = /** @type {Step} */ ({});
    /** @type {number | null} */
    this.pointedAt = null;
    this.changes = new ChangeQueue(report);
    this.handles = new PointHandles(
      map,
      (vehicle, value) => this.change({ part: "points", index: vehicle - 1, value }),
      (vehicle) => this.pointAt(vehicle),
    );
    this.territories = new Territories(map);
    const { legend } = map.routeMap;
    this.answers = {
      accepted: legend.layer(
        "Accepts",
        "band",
        "The vehicle or the yard that says yes in this step.",
        themeColour("good"),
      ),
      refused: legend.layer("Refuses", "band", "A vehicle or a yard that says no in this step.", themeColour("alert")),
    };
    this.player = new Player("Step", () => this.player.step !== this.state.step && this.turnTo());
    this.narration = element("div", { id: "narration", ariaLive: "polite" });
    this.bars = new ParticleBars(map.problem);
    this.customers = new CustomerTable(this);
    this.vehicles = new VehicleTable(this);
    byId("panel").append(
      this.narration,
      this.bars.element,
      div("tables", this.customers.element, this.vehicles.element),
    );
    map.routeMap.onEvent = ({ kind, id }) => {
      if (kind === "stop") this.goToCustomer(map.scene.stops.findIndex((stop) => stop[2] === id));
    };
  }

  /** @param {DecodingScene} scene */
  show(scene) {
    this.scene = scene;
    this.changes.open(scene.particle);
    for (const { part, index, value } of this.changes.unanswered) scene[part][index] = value;
    this.player.setLength(lastStep(scene), clamp(PLAYING_MS / lastStep(scene), 1, SLOWEST_STEP_MS));
    showFigures(scene.figures);
    this.draw();
  }

  /** @param {Change} change */
  change(change) {
    this.scene[change.part][change.index] = change.value;
    this.changes.post(change);
    this.drawParticle(change.part === "points");
  }

  /** @param {number | null} vehicle */
  pointAt(vehicle) {
    this.pointedAt = vehicle;
    if (vehicle) this.vehicles.rows.reveal(vehicle);
    this.drawStep();
  }

  /** @param {number} customer */
  goToCustomer(customer) {
    this.player.jump(this.scene.placements.findIndex((placement) => placement.customer === customer) + 1);
  }

  turnTo() {
    this.drawStep();
    this.drawTables();
    const { placement, parking, step } = this.state;
    const vehicle = (placement ?? parking)?.vehicle;
    if (placement || !step) this.customers.rows.reveal((placement ?? this.scene.placements[0]).customer);
    if (vehicle) this.vehicles.rows.reveal(vehicle);
  }

  draw() {
    this.drawStep();
    this.drawParticle(true);
  }

  /** @param {boolean} withPoints */
  drawParticle(withPoints) {
    if (withPoints) {
      this.handles.show(this.scene.points);
      this.territories.show(this.scene.points);
      this.drawAnswers();
    }
    this.bars.show(this.scene);
    this.drawTables();
  }

  drawTables() {
    this.customers.show();
    this.vehicles.show();
  }

  drawStep() {
    const { map, scene, player } = this;
    this.state = stateAt(scene, player.step);
    const { placement, parking, finished, routes, unserved, step } = this.state;
    map.showRoutes(routes, {
      unserved,
      marked: placement ? [placement.customer] : [],
      markedAs: "Being placed",
      highlight: routes.length > MOST_PLAIN_ROUTES ? (this.pointedAt ?? (placement ?? parking)?.vehicle ?? null) : null,
      warning: finished ? scene.warning : "",
    });
    this.drawAnswers();
    // The figures belong to the finished plan.
    byId("figures").classList.toggle("ahead", !finished);
    this.narration.replaceChildren(...narration(map, scene, this.state));
    player.caption.textContent = finished ? "The plan" : step ? `Step ${step} of ${player.last - 1}` : "Start";
  }

  // A band to each vehicle that the customer asked, or to each yard that the vehicle asked.
  drawAnswers() {
    const { placement, parking, routes } = this.state;
    const { stops, yards } = this.map.scene;
    const { legend, under } = this.map.routeMap;
    const { points, yardRule } = this.scene;
    /** @param {XY | StopRow} from @param {XY} to @param {"accepted" | "refused"} answer */
    const join = (from, to, answer) => {
      const color = themeColour(answer === "refused" ? "alert" : "good");
      Symbols.band([from, to], { color, opacity: 0.4, className: answer, renderer: under }).addTo(this.answers[answer]);
    };
    for (const layer of Object.values(this.answers)) legend.list(layer, Boolean(placement ?? parking)).clearLayers();
    if (placement) {
      for (const [vehicle] of placement.refusals) join(stops[placement.customer], points[vehicle - 1], "refused");
      if (placement.vehicle) join(stops[placement.customer], points[placement.vehicle - 1], "accepted");
    } else if (parking) {
      const lastStop = routes.find((route) => route.vehicle === parking.vehicle)?.stops.at(-1);
      const from = yardRule === "nearest" ? stops[lastStop ?? -1] : points[parking.vehicle - 1];
      if (!from) return;
      for (const [yard] of parking.passed) join(from, yards[yard].point, "refused");
      if (parking.yard !== null) join(from, yards[parking.yard].point, "accepted");
    }
  }
}
