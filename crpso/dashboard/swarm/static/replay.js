// A recorded run, played in the browser with no further word from the server.
import { Cloud } from "./cloud.js";
import { byId, clamp, div, element, showFigures } from "./dom.js";
import { Player } from "./player.js";
import { Trend } from "./trend.js";

const PLAYING_MS = 20_000;
const SLOWEST_FRAME_MS = 500;

export class ReplayView {
  constructor(swarmGround, ground) {
    Object.assign(this, { ground, cloud: new Cloud(swarmGround) });
    swarmGround.showOnlyStops();
    ground.title.textContent = "The best plan so far";
    this.player = new Player("Iteration", () => this.drawMoment());
    const options = ground.colours.map((_, index) => new Option(`Vehicle ${index + 1}`, index + 1));
    this.follow = element("select", { ariaLabel: "Follow", onchange: () => this.draw() }, new Option("All vehicles", ""), ...options);
    byId("player").append(this.follow);
  }

  show(scene) {
    this.scene = scene;
    this.cloud.load(scene);
    this.cloud.ground.title.textContent = scene.points ? "Every particle's reference points" : "Plain PSO has no reference points";
    this.trends = scene.trends.map((trend) => new Trend(trend, scene.iterations, (frame) => this.player.jump(frame)));
    byId("panel").replaceChildren(div("trends", ...this.trends.map((trend) => trend.element)));
    const last = scene.iterations.length - 1;
    this.player.setLength(last, clamp(PLAYING_MS / last, 1, SLOWEST_FRAME_MS));
    this.player.jump(0);
    this.draw();
  }

  draw() {
    this.drawn = {};
    this.drawMoment();
  }

  drawMoment() {
    const { scene, player } = this;
    const frame = player.step;
    const plan = scene.plans[scene.planOf[frame]];
    const highlight = +this.follow.value || null;
    if (plan !== this.drawn?.plan) {
      this.ground.showRoutes(plan.routes, { unserved: plan.unserved, warning: plan.warning, highlight });
      showFigures(plan.figures);
    }
    if (frame !== this.drawn?.frame) {
      for (const trend of this.trends) trend.show(frame);
      player.caption.textContent = `Iteration ${scene.iterations[frame]} of ${scene.iterations.at(-1)}`;
    }
    this.drawn = { plan, frame };
    this.cloud.show(player.position, highlight);
  }
}
