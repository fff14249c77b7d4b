/**
 * Prints one section, or all of them.
 * @param {Element | null} section
 */
// biome-ignore lint/correctness/noUnusedVariables: the page's buttons call it
function printOnly(section) {
  for (const other of document.querySelectorAll("section"))
    other.classList.toggle("skipped", !!section && other !== section);
  print();
}

addEventListener("afterprint", () => {
  for (const section of document.querySelectorAll(".skipped")) section.classList.remove("skipped");
});

// A phone reloads the page after a call or a drive, so the ticks are stored: for a working day, as a round may recur.
addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll("input")) {
    const { key } = box.dataset;
    if (!key) continue;
    try {
      box.checked = Date.now() - Number(localStorage.getItem(key)) < 14 * 3600e3;
      box.onchange = () => (box.checked ? localStorage.setItem(key, String(Date.now())) : localStorage.removeItem(key));
    } catch {}
  }
});
