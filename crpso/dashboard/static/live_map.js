// Joins the route map to st_folium's frame: scenes come in through its feature group, and events go out to Python.
class LiveMap {
  /** @param {L.Map} map */
  constructor(map) {
    this.routeMap = new RouteMap(map);
    /** @type {{scene: Scene, events: EventKind[]} | null} */
    this.latest = null;
    this.waiting = false;
    this.sent = 0;
    this.routeMap.onEvent = (event) => {
      if (!this.latest?.events.includes(event.kind)) return;
      Streamlit.setComponentValue({ ...event, serial: `${Date.now()}-${++this.sent}` });
    };
    Streamlit.events.addEventListener(Streamlit.RENDER_EVENT, () => this.followTheme());
    this.followTheme();
    // st_folium skips a scene that comes while Leaflet loads. Saying "ready" again has Streamlit send the latest.
    Streamlit.setComponentReady();
  }

  /** @param {{scene: Scene, events: EventKind[]}} message */
  receive(message) {
    this.latest = message;
    this.drawSoon();
  }

  // Scenes that arrive faster than they can be drawn are skipped.
  drawSoon() {
    if (this.waiting) return;
    this.waiting = true;
    setTimeout(() => {
      this.waiting = false;
      // st_folium keeps every group that it has ever shown.
      window.feature_group?.splice(0, window.feature_group.length - 1);
      if (!this.latest) return;
      this.routeMap.dragging.allow(this.latest.events.includes("drop"));
      this.routeMap.show(this.latest.scene);
    });
  }

  // With each message the frame adds one more style sheet, which holds the page's theme.
  followTheme() {
    const sheets = [...document.querySelectorAll("head style")];
    const themes = sheets.filter((sheet) => sheet.textContent.includes("--secondary-background-color:"));
    const red = themes.pop()?.textContent.match(/--background-color: #(..)/)?.[1] ?? "ff";
    for (const older of themes) older.remove();
    const { classList } = document.documentElement;
    const dark = Number.parseInt(red, 16) < 128;
    if (dark === classList.contains("dark")) return;
    classList.toggle("dark", dark);
    this.drawSoon();
  }
}

const liveMap = new LiveMap(map_div);
window.routeMap = liveMap.routeMap;
