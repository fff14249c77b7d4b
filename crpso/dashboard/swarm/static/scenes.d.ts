// The data of views/swarm. Customers and yards go by their index, and vehicles by their number.
export interface ComponentArguments {
  view: "particle" | "replay";
  problem: string;
  scene: string;
  acknowledged: string;
  element: string;
  script: string;
  library: string;
  style: string;
}

export interface Space {
  low: XY;
  high: XY;
  xScale: number;
}

export interface ProblemScene {
  scene: Scene;
  space: Space;
  colours: string[];
  capacities: number[];
  demands: number[];
  depots: number[];
  parks: boolean;
  returns: boolean;
}

export interface BareRoute {
  vehicle: number;
  stops: number[];
  yard: number | null;
  tripSizes?: number[];
  ended?: boolean;
}

export type Figure = [label: string, value: string, remark?: string, mood?: string];

export interface PlanScene {
  routes: BareRoute[];
  unserved: Scene["unserved"];
  warning: string;
  figures: Figure[];
}

export interface Placement {
  customer: number;
  vehicle: number | null;
  position: number;
  choices: number[];
  refusals: [vehicle: number, reason: number][];
  refused: number;
}

export interface Parking {
  vehicle: number;
  passed: [yard: number, why: "full" | "closed"][];
  refused: number;
  yard: number | null;
  dropped: number[];
}

export interface DecodingScene extends PlanScene {
  particle: string;
  origin: string;
  remark: string;
  priorities: number[];
  points: XY[];
  limits: number[];
  placements: Placement[];
  reasons: string[];
  parkings: Parking[];
  yardChoices: number[][];
  yardRule: "nearest" | "reference";
}

/** Where the decoding stands after one step. */
export interface Step {
  step: number;
  placed: number;
  parkings: Map<number, Parking>;
  routes: BareRoute[];
  unserved: Scene["unserved"];
  finished?: boolean;
  placement?: Placement;
  parking?: Parking;
}

export interface Change {
  part: "priorities" | "points" | "limits";
  index: number;
  value: number | XY;
}

export interface TrendScene {
  name: string;
  help: string;
  colour: string;
  values: number[];
  labels: string[];
  range: [number, number];
  ticks: [string, string];
  stepped?: boolean;
}

export interface ReplayScene {
  iterations: number[];
  particles: number;
  points: string;
  plans: PlanScene[];
  planOf: number[];
  trends: TrendScene[];
}
