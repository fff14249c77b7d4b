// Redraws one plotly figure in place, so that a live chart neither flickers nor loses its zoom.
/** @import { Chart, ChartData } from "./figures.js" */

/** @param {string} src */
function loadPlotly(src) {
  window.crpsoPlotly ??= new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src, onload: resolve });
    // The server may be restarting; the next refresh tries again.
    script.onerror = () => {
      script.remove();
      window.crpsoPlotly = null;
      resolve(null);
    };
    document.head.append(script);
  });
  return window.crpsoPlotly;
}

/** @param {Chart} chart */
const look = (chart) => [chart.clientWidth, chart.clientHeight, getComputedStyle(chart).color, chart.figure].join();

/** @param {Chart} chart */
function draw(chart) {
  const { data, layout = {}, frames } = JSON.parse(chart.figure);
  const style = getComputedStyle(chart);
  const paper = style.getPropertyValue("--st-background-color");
  const grid = "rgba(135,146,162,0.2)";
  const axis = {
    gridcolor: grid,
    linecolor: grid,
    zeroline: false,
    automargin: true,
    title: { standoff: 8, font: { size: 13 } },
  };
  layout.template = {
    layout: {
      font: { family: style.fontFamily, color: style.color, size: 13 },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      colorway: chart.colours,
      margin: { l: 8, r: 8, t: layout.title ? 40 : 8, b: 8 },
      hoverlabel: { bgcolor: paper, bordercolor: grid, font: { color: style.color, family: style.fontFamily } },
      xaxis: axis,
      yaxis: axis,
    },
  };
  Object.assign(layout, { height: chart.clientHeight, width: chart.clientWidth });
  layout.uirevision ??= "kept";
  chart.drawn = look(chart);
  return window.Plotly?.react(chart, {
    data,
    layout,
    frames,
    config: { displayModeBar: false, doubleClick: "reset+autosize" },
  });
}

/** @param {Chart} chart @param {string} plotlyUrl */
async function refresh(chart, plotlyUrl) {
  await loadPlotly(plotlyUrl);
  if (!window.Plotly || !chart.clientWidth || chart.drawn === look(chart)) return;
  const first = !chart.drawn;
  await draw(chart);
  if (first) chart.on("plotly_click", ({ points: [point] }) => chart.clicked(point));
}

/** @param {HTMLElement} parent @param {string} plotlyUrl */
function mount(parent, plotlyUrl) {
  const box = parent.appendChild(document.createElement("div"));
  box.className = "crpso-chart";
  const chart = /** @type {Chart} */ (/** @type {HTMLElement} */ (box));
  const resizes = new ResizeObserver(() => refresh(chart, plotlyUrl));
  resizes.observe(chart);
  // Nothing announces a change of theme, or that the chart has left the page.
  const watch = setInterval(() => {
    if (chart.isConnected) return refresh(chart, plotlyUrl);
    clearInterval(watch);
    resizes.disconnect();
    window.Plotly?.purge(chart);
  }, 1000);
  return chart;
}

/** @param {{parentElement: HTMLElement, data: ChartData, setTriggerValue(name: string, value: unknown): void}} component */
export default function ({ parentElement, data, setTriggerValue }) {
  const chart =
    /** @type {Chart | null} */ (parentElement.querySelector(".crpso-chart")) ?? mount(parentElement, data.plotly);
  chart.style.height = `var(--chart-height, ${data.height}px)`;
  Object.assign(chart, { figure: data.figure, colours: data.colours });
  chart.clicked = ({ x, y, customdata, curveNumber }) => {
    if (data.clicks) setTriggerValue("click", { x, y, customdata, trace: curveNumber });
  };
  refresh(chart, data.plotly);
}
