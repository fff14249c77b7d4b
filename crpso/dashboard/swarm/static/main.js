// Speaks Streamlit's component protocol. One frame shows one view of one problem for as long as it lives.
import { DecodingView } from "./decoding.js";
import { Ground } from "./ground.js";
import { ReplayView } from "./replay.js";

const ROOM_FOR_CONTROLS = 225;
const send = (type, message) => parent.postMessage({ isStreamlitMessage: true, type, ...message }, "*");
const report = (value) => send("streamlit:setComponentValue", { value, dataType: "json" });
let view, shown;

function fitWindow() {
  const height = Math.min(Math.max(parent.innerHeight - ROOM_FOR_CONTROLS, 440), 900);
  document.documentElement.style.setProperty("--height", `${height}px`);
  send("streamlit:setFrameHeight", { height: document.body.offsetHeight });
}

function render({ args, theme }) {
  const dark = parseInt(theme.backgroundColor.slice(1, 3), 16) < 128;
  document.documentElement.classList.toggle("dark", dark);
  document.body.className = args.view;
  fitWindow();
  view ??= args.view === "replay" ? new ReplayView(new Ground(args), new Ground(args)) : new DecodingView(new Ground(args), report);
  if (shown?.scene !== args.scene) view.show(JSON.parse(args.scene));
  else if (shown.dark !== dark) view.draw();
  view.acknowledge?.(args.acknowledged);
  shown = { scene: args.scene, dark };
}

addEventListener("message", ({ source, data }) => source === parent && data.type === "streamlit:render" && render(data));
addEventListener("resize", fitWindow);
send("streamlit:componentReady", { apiVersion: 1 });
