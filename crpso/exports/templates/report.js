// A map cannot redraw while it is printed, so it keeps its width on screen and is shrunk to the paper.
function measureMap() {
  const map = document.querySelector(".map");
  if (!(map instanceof HTMLElement) || !map.clientWidth || matchMedia("print").matches) return;
  map.style.setProperty("--pixels", String(map.clientWidth));
}

addEventListener("load", measureMap);
addEventListener("resize", measureMap);
