// The reference points of a recorded run, as views/swarm/replay.py packs them.
/** @import { ProblemScene, ReplayScene } from "./scenes.js" */
const STEPS = 65535;

export class RecordedPoints {
  /**
   * Whole numbers of two bytes, little end first. In each frame the best particle comes first, and then the swarm.
   * @param {ProblemScene} problem @param {ReplayScene} replay
   */
  constructor({ space, colours }, { points, particles }) {
    const bytes = atob(points);
    this.space = space;
    this.colours = colours;
    this.particles = particles;
    this.shares = Uint16Array.from(
      { length: bytes.length / 2 },
      (_, at) => bytes.charCodeAt(2 * at) + 256 * bytes.charCodeAt(2 * at + 1),
    );
  }

  /**
   * `position` counts frames, and may lie between two.
   * @param {number} position @param {number} row @param {number} vehicle
   * @returns {XY}
   */
  point(position, row, vehicle) {
    const { space, colours, shares } = this;
    const stride = 2 * (this.particles + 1) * colours.length;
    const at = Math.floor(position) * stride + 2 * (row * colours.length + vehicle - 1);
    const blend = position % 1;
    /** @param {number} axis */
    const value = (axis) => {
      const share = (shares[at + axis] * (1 - blend) + (blend && shares[at + stride + axis] * blend)) / STEPS;
      return space.low[axis] + share * (space.high[axis] - space.low[axis]);
    };
    return [value(0), value(1)];
  }

  /** @param {number} frame @param {number[]} vehicles */
  best(frame, vehicles) {
    if (!this.shares.length) return [];
    return vehicles.map((vehicle) => ({
      vehicle,
      point: this.point(frame, 0, vehicle),
      colour: this.colours[vehicle - 1],
    }));
  }

  /** @param {number} position @param {number[]} vehicles */
  cloud(position, vehicles) {
    if (!this.shares.length) return [];
    return vehicles.map((vehicle) => ({
      colour: this.colours[vehicle - 1],
      points: Array.from({ length: this.particles }, (_, particle) => this.point(position, particle + 1, vehicle)),
    }));
  }
}
