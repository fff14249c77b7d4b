// Lets a stop's bar be dragged on the plotly timeline that shares this component's box. Plotly has no such gesture.
/** @import { Component, Pointer, StopBar, Timeline, TimelineBox } from "./components" */
const REACH = 5; // pixels beside a thin bar that still take hold of it
const LEAST_DRAG = 5;
const SCROLL_EDGE = 24;

/**
 * The row and the time under the pointer.
 * @param {Timeline | null} chart
 * @param {Pointer} pointer
 */
function locate(chart, { clientX, clientY }) {
  const area = chart?.querySelector(".nsewdrag")?.getBoundingClientRect();
  if (!chart || !area) return null;
  const [first, last] = chart.layout.xaxis.range;
  const [bottom, top] = chart.layout.yaxis.range;
  const rowHeight = area.height / (bottom - top);
  const exactRow = top + (clientY - area.top) / rowHeight;
  const row = Math.round(exactRow);
  const minutesPerPixel = (last - first) / area.width;
  return {
    row,
    lowerHalf: exactRow > row,
    time: clientX < area.left || clientX > area.right ? null : first + (clientX - area.left) * minutesPerPixel,
    reach: REACH * minutesPerPixel,
    rowTop: area.top + (row - 0.5 - top) * rowHeight,
    rowHeight,
  };
}

/**
 * The stop whose bar is nearest the pointer, if one is within reach.
 * @param {Timeline | null} chart
 * @param {Pointer} event
 */
function stopAt(chart, event) {
  const at = locate(chart, event);
  if (!chart || !at || at.time === null) return null;
  let nearest = null;
  let least = at.reach;
  for (const trace of chart.data.filter(({ meta }) => meta === "stops")) {
    for (const [bar, row] of trace.y.entries()) {
      const gap = Math.abs(at.time - trace.base[bar] - trace.x[bar] / 2) - trace.x[bar] / 2;
      if (row === at.row && gap < least) [nearest, least] = [trace.customdata[bar], gap];
    }
  }
  return nearest;
}

/**
 * Where a drop here would go, with the outline that shows it.
 * @param {TimelineBox} box
 * @param {Timeline | null} chart
 * @param {Pointer} event
 */
function targetAt(box, chart, event) {
  const at = locate(chart, event);
  const sight = box.getBoundingClientRect();
  const inside =
    event.clientX > sight.left &&
    event.clientX < sight.right &&
    event.clientY > sight.top &&
    event.clientY < sight.bottom;
  const row = inside && at && chart?.layout.meta.rows[at.row];
  if (!row) return null;
  const [vehicle, call] = row;
  let outline = [sight.left, at.rowTop, sight.width, at.rowHeight];
  if (call.length) outline = [sight.left, at.rowTop + (at.lowerHalf ? at.rowHeight : 0) - 1, sight.width, 0];
  else if (at.time !== null) outline = [event.clientX - 1, at.rowTop, 0, at.rowHeight];
  return { drop: { vehicle, call, after: at.lowerHalf, time: at.time }, outline };
}

/**
 * @param {TimelineBox} box
 * @param {Timeline | null} chart
 * @param {Pointer} start
 * @param {StopBar} held
 */
function drag(box, chart, start, [vehicle, stop]) {
  const marker = Object.assign(document.createElement("div"), { className: "timeline-drop" });
  const listening = new AbortController();
  /** @type {<Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void) => void} */
  const listen = (type, listener) => window.addEventListener(type, listener, { signal: listening.signal });
  const end = () => {
    listening.abort();
    marker.remove();
    box.classList.remove("dragging");
  };
  listen("pointermove", (event) => {
    if (!marker.isConnected) {
      if (box.locked || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < LEAST_DRAG) return;
      document.body.append(marker);
      box.classList.add("dragging");
      box.report({ kind: "hold", stop });
    }
    const sight = box.getBoundingClientRect();
    if (event.clientY > sight.bottom - SCROLL_EDGE) box.scrollTop += 8;
    if (event.clientY < sight.top + SCROLL_EDGE) box.scrollTop -= 8;
    const outline = targetAt(box, chart, event)?.outline;
    marker.hidden = !outline;
    const [left, top, width, height] = (outline ?? []).map((pixels) => `${pixels}px`);
    Object.assign(marker.style, { left, top, width, height });
  });
  listen("pointerup", (event) => {
    const target = marker.isConnected && targetAt(box, chart, event);
    if (target) box.report({ kind: "drop", stop, ...target.drop });
    else if (!marker.isConnected) box.report({ kind: "click", stop, vehicle });
    end();
  });
  listen("pointercancel", end);
  listen("keydown", ({ key }) => key === "Escape" && end());
}

/** @param {Component<{ locked: boolean }>} component */
export default function ({ parentElement, data, setTriggerValue }) {
  /** @type {TimelineBox | null} */
  const box = parentElement.closest('[class*="st-key-routes-day-"]');
  if (!box) return;
  const first = !box.report;
  box.locked = data.locked;
  box.report = (gesture) => setTriggerValue("gesture", gesture);
  if (!first) return;
  /** @returns {Timeline | null} */
  const chart = () => box.querySelector(".crpso-chart");
  box.addEventListener("pointermove", (event) =>
    box.classList.toggle("over-stop", !box.locked && Boolean(stopAt(chart(), event))),
  );
  box.addEventListener("pointerdown", (event) => {
    const held = event.button === 0 && stopAt(chart(), event);
    if (!held) return;
    event.preventDefault(); // or plotly would take the drop for a click
    drag(box, chart(), event, held);
  });
  // A finger on a stop drags it; anywhere else it scrolls.
  /** @param {TouchEvent} event */
  const holdStill = (event) => {
    if (!stopAt(chart(), event.touches[0])) return;
    event.preventDefault();
    event.stopPropagation();
  };
  box.addEventListener("touchstart", holdStill, { capture: true, passive: false });
}
