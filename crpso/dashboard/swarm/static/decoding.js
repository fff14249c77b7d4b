// One particle, opened up. The server decodes it after every change; stepping through the answer happens here.
import { byId, clamp, div, element, showFigures, themeColour } from "./dom.js";
import { Handles } from "./handles.js";
import { Outbox } from "./outbox.js";
import { Player } from "./player.js";
import { lastStep, stateAt } from "./steps.js";
import { story } from "./story.js";
import { Strip } from "./strip.js";
import { CustomerTable, VehicleTable } from "./tables.js";
import { Territories } from "./territories.js";

const PLAYING_MS = 45_000;
const SLOWEST_STEP_MS = 1800;
const MOST_PLAIN_ROUTES = 4; // among more, the one in question is picked out

export class DecodingView {
  constructor(ground, report) {
    this.ground = ground;
    this.outbox = new Outbox(report);
    this.territories = new Territories(ground);
    this.questions = L.layerGroup().addTo(ground.map);
    const move = (vehicle, point) => this.change("points", vehicle - 1, point);
    this.handles = new Handles(ground, move, (vehicle) => this.pointAt(vehicle));
    this.player = new Player("Step", () => this.player.step !== this.state.step && this.turnTo());
    this.story = element("div", { id: "story", ariaLive: "polite" });
    [this.strip, this.customers, this.vehicles] = [new Strip(ground), new CustomerTable(this), new VehicleTable(this)];
    byId("panel").append(this.story, this.strip.element, div("tables", this.customers.element, this.vehicles.element));
    ground.routeMap.onEvent = ({ kind, id }) => kind === "stop" && this.goToCustomer(ground.scene.stops.findIndex((stop) => stop[2] === id));
  }

  show(scene) {
    this.scene = scene;
    this.outbox.open(scene.particle);
    for (const { part, index, value } of this.outbox.unanswered) scene[part][index] = value;
    this.player.setLength(lastStep(scene), clamp(PLAYING_MS / lastStep(scene), 1, SLOWEST_STEP_MS));
    showFigures(scene.figures);
    this.draw();
  }

  acknowledge(batch) {
    this.outbox.acknowledge(batch);
  }

  change(part, index, value) {
    this.scene[part][index] = value;
    this.outbox.post({ part, index, value });
    this.drawParticle(part === "points");
  }

  pointAt(vehicle) {
    this.pointedAt = vehicle;
    if (vehicle) this.vehicles.rows.reveal(vehicle);
    this.drawStep();
  }

  goToCustomer(customer) {
    this.player.jump(this.scene.placements.findIndex((placement) => placement.customer === customer) + 1);
  }

  turnTo() {
    this.drawStep();
    this.drawTables();
    const { placement, parking, step } = this.state;
    if (placement || !step) this.customers.rows.reveal((placement ?? this.scene.placements[0]).customer);
    if ((placement ?? parking)?.vehicle) this.vehicles.rows.reveal((placement ?? parking).vehicle);
  }

  draw() {
    this.drawStep();
    this.drawParticle(true);
  }

  drawParticle(withPoints) {
    if (withPoints) {
      this.handles.show(this.scene.points);
      this.territories.show(this.scene.points);
      this.drawQuestions();
    }
    this.strip.show(this.scene);
    this.drawTables();
  }

  drawTables() {
    this.customers.show();
    this.vehicles.show();
  }

  drawStep() {
    const { ground, scene, player } = this;
    const state = (this.state = stateAt(scene, player.step));
    const { placement, parking, finished, routes, unserved } = state;
    ground.showRoutes(routes, {
      unserved,
      marked: placement ? [placement.customer] : [],
      highlight: routes.length > MOST_PLAIN_ROUTES ? (this.pointedAt ?? (placement ?? parking)?.vehicle ?? null) : null,
      warning: finished ? scene.warning : "",
    });
    this.drawQuestions();
    // The figures belong to the finished plan.
    byId("figures").classList.toggle("ahead", !finished);
    this.story.replaceChildren(...story(ground, scene, state));
    player.caption.textContent = finished ? "The plan" : state.step ? `Step ${state.step} of ${player.last - 1}` : "Start";
  }

  // A line to each vehicle that the customer asked, or to each yard that the vehicle passed.
  drawQuestions() {
    const { placement, parking, routes } = this.state;
    const { stops, yards } = this.ground.scene;
    const { points, yardRule } = this.scene;
    const join = (from, to, refused) => {
      const style = { color: themeColour(refused ? "alert" : "ink"), weight: 2, dashArray: "1 5", interactive: false };
      L.polyline([from, to].map(Symbols.at), { ...style, className: refused ? "refused" : "accepted" }).addTo(this.questions);
    };
    this.questions.clearLayers();
    if (placement) {
      for (const [vehicle] of placement.refusals) join(stops[placement.customer], points[vehicle - 1], true);
      if (placement.vehicle) join(stops[placement.customer], points[placement.vehicle - 1], false);
    } else if (parking) {
      const lastStop = stops[routes.find((route) => route.vehicle === parking.vehicle)?.stops.at(-1)];
      const from = yardRule === "nearest" ? lastStop : points[parking.vehicle - 1];
      for (const [yard] of from ? parking.passed : []) join(from, yards[yard].point, true);
      if (yardRule !== "nearest" && parking.yard !== null) join(from, yards[parking.yard].point, false);
    }
  }
}
