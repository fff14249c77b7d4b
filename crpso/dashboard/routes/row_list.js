// Draws the rows as an HTML table. Users' text only ever becomes a text node.
const element = (tag, properties = {}, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

function cell(content, column, choose) {
  const made = element("td", { className: `${column.kind} ${column.kind === "extra" ? "" : `of-${column.key}`}` });
  if (!Array.isArray(content)) {
    made.append(content);
    if (column.kind === "share" && content) made.style.setProperty("--share", `${Math.min(100, content)}%`);
    return made;
  }
  for (const [vehicle, colour] of content) {
    const chip = made.appendChild(element("span", { className: "chip" }, vehicle));
    chip.style.setProperty("--route", colour);
    if (column.key === "vehicles") chip.onclick = (event) => (event.stopPropagation(), choose({ vehicle }));
  }
  return made;
}

function line(row, columns, choose) {
  const made = element("tr", {}, ...row.cells.map((content, at) => cell(content, columns[at], choose)));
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

export default function ({ parentElement, data, setTriggerValue }) {
  const box = parentElement.querySelector(".row-list") ?? parentElement.appendChild(element("div", { className: "row-list" }));
  const choose = (choice) => setTriggerValue("choice", choice);
  const titles = data.columns.map(({ title, kind }) => element("th", { className: kind }, title));
  const lines = data.rows.map((row) => line(row, data.columns, choose));
  box.style.height = `${data.height}px`;
  box.replaceChildren(element("table", {}, element("thead", {}, element("tr", {}, ...titles)), element("tbody", {}, ...lines)));

  const chosen = box.querySelector("tr.chosen");
  const above = chosen && chosen.offsetTop - box.scrollTop;
  if (chosen && (above < titles[0].offsetHeight || above + chosen.offsetHeight > box.clientHeight)) {
    box.scrollTop = chosen.offsetTop - box.clientHeight / 2;
  }
}
