// Speaks Streamlit's component protocol. One frame shows one view of one problem for as long as it lives.
/** @import { ComponentArguments } from "./scenes.js" */
import { DecodingView } from "./decoding.js";
import { element } from "./dom.js";
import { ReplayView } from "./replay.js";
import { SwarmMap } from "./swarm_map.js";

const ROOM_FOR_CONTROLS = 225;
/** @type {DecodingView | ReplayView | undefined} */
let view;
/** @type {{scene: string, dark: boolean} | undefined} */
let shown;

/** @param {string} type @param {object} message */
function send(type, message) {
  parent.postMessage({ isStreamlitMessage: true, type, ...message }, "*");
}

function fitWindow() {
  const height = Math.min(Math.max(parent.innerHeight - ROOM_FOR_CONTROLS, 440), 900);
  document.documentElement.style.setProperty("--height", `${height}px`);
  send("streamlit:setFrameHeight", { height: document.body.offsetHeight });
}

/** @param {ComponentArguments} args */
function openView(args) {
  document.head.prepend(element("style", {}, args.style), element("script", {}, args.library));
  if (args.view === "replay") return new ReplayView(new SwarmMap(args), new SwarmMap(args));
  return new DecodingView(new SwarmMap(args), (value) =>
    send("streamlit:setComponentValue", { value, dataType: "json" }),
  );
}

/** @param {{args: ComponentArguments, theme: {backgroundColor: string}}} message */
function render({ args, theme }) {
  const dark = Number.parseInt(theme.backgroundColor.slice(1, 3), 16) < 128;
  document.documentElement.classList.toggle("dark", dark);
  document.body.className = args.view;
  fitWindow();
  view ??= openView(args);
  if (shown?.scene !== args.scene) view.show(JSON.parse(args.scene));
  else if (shown.dark !== dark) view.draw();
  if (view instanceof DecodingView) view.changes.acknowledge(args.acknowledged);
  shown = { scene: args.scene, dark };
}

addEventListener(
  "message",
  ({ source, data }) => source === parent && data.type === "streamlit:render" && render(data),
);
addEventListener("resize", fitWindow);
send("streamlit:componentReady", { apiVersion: 1 });
