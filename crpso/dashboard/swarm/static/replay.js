// A recorded run, played in the browser with no further word from the server.
/** @import { ReplayScene } from "./scenes.js" */
/** @import { SwarmMap } from "./swarm_map.js" */
import { byId, clamp, div, element, showFigures } from "./dom.js";
import { Player } from "./player.js";
import { RecordedPoints } from "./recorded_points.js";
import { Trend } from "./trend.js";

const PLAYING_MS = 20_000;
const SLOWEST_FRAME_MS = 500;

export class ReplayView {
  /** @param {SwarmMap} cloudMap @param {SwarmMap} planMap */
  constructor(cloudMap, planMap) {
    this.cloudMap = cloudMap;
    this.planMap = planMap;
    /** @type {{scene: ReplayScene, points: RecordedPoints, trends: Trend[]} | null} */
    this.run = null;
    this.drawn = { plan: -1, frame: -1, best: "" };
    cloudMap.map.getContainer().classList.add("of-cloud");
    planMap.title.textContent = "The best plan so far";
    this.player = new Player("Iteration", () => this.drawMoment());
    const options = planMap.vehicles.map((vehicle) => new Option(`Vehicle ${vehicle}`, String(vehicle)));
    this.follow = element(
      "select",
      { ariaLabel: "Follow", onchange: () => this.draw() },
      new Option("All vehicles", ""),
      ...options,
    );
    byId("player").append(this.follow);
  }

  /** @param {ReplayScene} scene */
  show(scene) {
    const trends = scene.trends.map((trend) => new Trend(trend, scene.iterations, (frame) => this.player.jump(frame)));
    this.run = { scene, trends, points: new RecordedPoints(this.cloudMap.problem, scene) };
    this.cloudMap.title.textContent = scene.points
      ? "Every particle's points, and the best one's"
      : "Plain PSO has no reference points";
    byId("panel").replaceChildren(div("trends", ...trends.map((trend) => trend.element)));
    const last = scene.iterations.length - 1;
    this.player.setLength(last, clamp(PLAYING_MS / last, 1, SLOWEST_FRAME_MS));
    this.player.jump(0);
    this.draw();
  }

  draw() {
    this.drawn = { plan: -1, frame: -1, best: "" };
    this.drawMoment();
  }

  drawMoment() {
    if (!this.run) return;
    const { scene, points, trends } = this.run;
    const { player, drawn, cloudMap } = this;
    const frame = player.step;
    const highlight = Number(this.follow.value) || null;
    const vehicles = highlight ? [highlight] : cloudMap.vehicles;
    if (scene.planOf[frame] !== drawn.plan) {
      const { routes, unserved, warning, figures } = scene.plans[scene.planOf[frame]];
      this.planMap.showRoutes(routes, { unserved, warning, highlight });
      showFigures(figures);
    }
    // The best particle jumps with its plan; the others glide.
    const references = points.best(frame, vehicles);
    const best = JSON.stringify(references);
    if (best !== drawn.best) cloudMap.showRoutes([], { references });
    cloudMap.routeMap.cloud.show(points.cloud(player.position, vehicles));
    if (frame !== drawn.frame) {
      for (const trend of trends) trend.show(frame);
      player.caption.textContent = `Iteration ${scene.iterations[frame]} of ${scene.iterations.at(-1)}`;
    }
    this.drawn = { plan: scene.planOf[frame], frame, best };
  }
}
