// What charts.py hands to chart.js, and as much of plotly.js as that uses.
export interface ChartData {
  plotly: string;
  figure: string;
  height: number;
  colours: string[];
  clicks: boolean;
}

export interface ClickedPoint {
  x: unknown;
  y: unknown;
  customdata: unknown;
  curveNumber: number;
}

/** `drawn` is how it looked when it was last drawn. Plotly adds `on`. */
export interface Chart extends HTMLElement {
  figure: string;
  colours: string[];
  drawn?: string;
  clicked(point: ClickedPoint): void;
  on(event: "plotly_click", listener: (click: { points: ClickedPoint[] }) => void): void;
}

declare global {
  interface Window {
    crpsoPlotly?: Promise<unknown> | null;
    Plotly?: { react(chart: Chart, figure: object): Promise<unknown>; purge(chart: Chart): void };
  }
}
