// Draws the rows as an HTML table. Users' text only ever becomes a text node.
/** @import { Cell, Choice, Column, Component, Row } from "./components" */

/**
 * @param {string} tag
 * @param {object} properties
 * @param {(Node | string)[]} children
 */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {Cell} content
 * @param {Column} column
 * @param {(choice: Choice) => void} choose
 */
function cell(content, column, choose) {
  const made = element("td", { className: `${column.kind} ${column.kind === "extra" ? "" : `of-${column.key}`}` });
  if (!Array.isArray(content)) {
    made.append(content);
    if (column.kind === "share" && content) made.style.setProperty("--share", `${Math.min(100, Number(content))}%`);
    return made;
  }
  for (const [vehicle, colour] of content) {
    const chip = made.appendChild(element("span", { className: "chip" }, String(vehicle)));
    chip.style.setProperty("--route", colour);
    if (column.key !== "vehicles") continue;
    chip.onclick = (event) => {
      event.stopPropagation();
      choose({ vehicle });
    };
  }
  return made;
}

/**
 * @param {Row} row
 * @param {Column[]} columns
 * @param {(choice: Choice) => void} choose
 */
function line(row, columns, choose) {
  const cells = row.cells.map((content, at) => cell(content, columns[at], choose));
  for (const [at, { key }] of columns.entries())
    cells[at].classList.toggle("flagged", Boolean(row.flagged?.includes(key)));
  const made = element("tr", {}, ...cells);
  made.classList.toggle("chosen", Boolean(row.chosen));
  made.classList.toggle("broken", Boolean(row.broken));
  if (row.vehicle || row.stop) {
    const undone = row.stop ? { vehicle: row.vehicle } : { vehicle: null };
    made.tabIndex = 0;
    made.onclick = () => choose(row.chosen ? undone : { vehicle: row.vehicle, stop: row.stop });
    made.onkeydown = ({ key }) => key === "Enter" && made.click();
  }
  return made;
}

/** @param {Component<{ height: number, columns: Column[], rows: Row[] }>} component */
export default function ({ parentElement, data, setTriggerValue }) {
  /** @type {HTMLElement} */
  const box =
    parentElement.querySelector(".row-list") ?? parentElement.appendChild(element("div", { className: "row-list" }));
  /** @param {Choice} choice */
  const choose = (choice) => setTriggerValue("choice", choice);
  const titles = data.columns.map(({ title, kind }) => element("th", { className: kind }, title));
  const lines = data.rows.map((row) => line(row, data.columns, choose));
  box.style.height = `${data.height}px`;
  box.replaceChildren(
    element("table", {}, element("thead", {}, element("tr", {}, ...titles)), element("tbody", {}, ...lines)),
  );

  const chosen = lines.find((made) => made.classList.contains("chosen"));
  if (!chosen) return;
  const above = chosen.offsetTop - box.scrollTop;
  if (above < titles[0].offsetHeight || above + chosen.offsetHeight > box.clientHeight) {
    box.scrollTop = chosen.offsetTop - box.clientHeight / 2;
  }
}
