// The scenes of views/route_map.py. Stops and yards go by their index, and vehicles by their number.
type XY = [x: number, y: number];
type StopRow = [x: number, y: number, id: string, name: string, details: string];

interface Site {
  id: string;
  name: string;
  point: XY;
  hours: string;
}

/** `line` runs from the depot through `count` stops, and `lastLeg` on to the depot or the yard, if there is one. */
interface TripShape {
  count: number;
  line: XY[];
  lastLeg: XY[];
}

interface RouteShape {
  vehicle: number;
  colour: string;
  stops: number[];
  times?: string[];
  trips: TripShape[];
  yard: number | null;
  tip: string;
}

interface CloudPart {
  colour: string;
  points: XY[];
}

interface DotShape {
  point: XY;
  colour: string;
  radius: number;
  label: string;
  id: string | null;
  tip: string;
}

interface Scene {
  geographic: boolean;
  depots: Site[];
  stops: StopRow[];
  yards: (Site & { slots: number })[];
  routes: RouteShape[];
  unserved: [stop: number, reason: string][];
  references: { vehicle: number; point: XY; colour: string }[];
  cloud: CloudPart[];
  highlight: number | null;
  zoomToHighlight: boolean;
  focus: XY[];
  marked: number[];
  markedAs: string;
  shading: {
    title: string;
    bands: { label: string; colour: string; stops: number[] }[];
    notes: [stop: number, note: string][];
  } | null;
  hints: { stop: number; vehicles: { vehicle: number; fits: boolean; text: string; colour: string }[] } | null;
  layers: { name: string; dots: DotShape[] }[];
  streets: string;
  onRoads: boolean;
  warning: string;
}

type EventKind = "map" | "depot" | "stop" | "yard" | "route" | "reference" | "dot" | "hold" | "drop";

/** Without a position, the stop goes where it fits best. `between` are the places that it would join. */
interface DropTarget {
  vehicle: number;
  position: number | null;
  trip: number | null;
  between?: XY[];
  after?: number;
}

interface MapEvent extends Partial<DropTarget> {
  kind: EventKind;
  id: string | number | null;
  x: number;
  y: number;
}

/** Written by views/folium_map.py. */
declare const STREETS_CREDIT: string;
