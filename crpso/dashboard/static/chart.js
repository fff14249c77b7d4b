// Redraws one plotly figure in place, so that a live chart neither flickers nor loses its zoom.
const loadPlotly = (src) =>
  (window.crpsoPlotly ??= new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src, onload: resolve });
    // The server may be restarting; the next refresh tries again.
    script.onerror = () => {
      script.remove();
      window.crpsoPlotly = null;
      resolve();
    };
    document.head.append(script);
  }));

function draw(chart) {
  const { data, layout = {}, frames } = JSON.parse(chart.figure);
  const style = getComputedStyle(chart);
  const paper = style.getPropertyValue("--st-background-color");
  const grid = "rgba(135,146,162,0.2)";
  const axis = { gridcolor: grid, linecolor: grid, zeroline: false, automargin: true, title: { standoff: 8, font: { size: 13 } } };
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
  chart.drawn = chart.look();
  return Plotly.react(chart, { data, layout, frames, config: { displayModeBar: false, doubleClick: "reset+autosize" } });
}

export default function ({ parentElement, data, setTriggerValue }) {
  let chart = parentElement.querySelector(".crpso-chart");
  if (!chart) {
    chart = parentElement.appendChild(Object.assign(document.createElement("div"), { className: "crpso-chart" }));
    chart.look = () => [chart.clientWidth, chart.clientHeight, getComputedStyle(chart).color, chart.figure].join();
    chart.refresh = async () => {
      await loadPlotly(data.plotly);
      if (!window.Plotly || !chart.clientWidth || chart.drawn === chart.look()) return;
      const first = !chart.drawn;
      await draw(chart);
      if (first) chart.on("plotly_click", ({ points: [point] }) => chart.clicked(point));
    };
    const resizes = new ResizeObserver(() => chart.refresh());
    resizes.observe(chart);
    // Nothing announces a change of theme, or that the chart has left the page.
    const watch = setInterval(() => {
      if (chart.isConnected) return chart.refresh();
      clearInterval(watch);
      resizes.disconnect();
      window.Plotly?.purge(chart);
    }, 1000);
  }
  chart.style.height = `var(--chart-height, ${data.height}px)`;
  Object.assign(chart, { figure: data.figure, colours: data.colours });
  chart.clicked = ({ x, y, customdata, curveNumber }) => {
    if (data.clicks) setTriggerValue("click", { x, y, customdata, trace: curveNumber });
  };
  chart.refresh();
}
