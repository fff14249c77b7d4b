// Builds elements. Strings become text nodes, so users' text is never read as markup.
export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child || child === 0));
  return made;
}

export const div = (className, ...children) => element("div", { className }, ...children);
export const span = (className, ...children) => element("span", { className }, ...children);
export const themeColour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

// Each figure is [label, value, remark, the remark's class].
export function showFigures(figures) {
  const shown = figures.map(([label, value, remark, mood = ""]) =>
    div("figure", span("soft", label), element("output", { ariaLabel: label }, value), remark && span(`remark ${mood}`, remark)),
  );
  byId("figures").replaceChildren(...shown);
}

// The canvas's context, cleared, sharp on any screen, and measured in CSS pixels.
export function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}
