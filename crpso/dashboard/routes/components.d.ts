// What row_list.py and timeline.py hand to their scripts.
export interface Component<Data> {
  parentElement: HTMLElement;
  data: Data;
  setTriggerValue(name: string, value: unknown): void;
}

export interface Column {
  title: string;
  key: string;
  kind: string;
}

export type Cell = string | [vehicle: number, colour: string][];

export interface Choice {
  vehicle?: number | null;
  stop?: string | null;
}

export interface Row extends Choice {
  cells: Cell[];
  chosen?: boolean;
  broken?: boolean;
  flagged?: string[];
}

export type StopBar = [vehicle: number, stop: string];

/** The element in which plotly has drawn the figure of views/gantt.py. */
export interface Timeline extends HTMLElement {
  data: { meta?: string; x: number[]; y: number[]; base: number[]; customdata: StopBar[] }[];
  layout: {
    xaxis: { range: [number, number] };
    yaxis: { range: [number, number] };
    meta: { rows: [vehicle: number, call: string[]][] };
  };
}

export interface TimelineBox extends HTMLElement {
  locked: boolean;
  report(gesture: object): void;
}

export type Pointer = { clientX: number; clientY: number };
