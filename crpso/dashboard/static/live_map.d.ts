// What st_folium's frame offers to a map's script.
declare const map_div: L.Map;
declare const Streamlit: {
  RENDER_EVENT: string;
  events: EventTarget;
  setComponentReady(): void;
  setComponentValue(value: unknown): void;
};

interface Window {
  feature_group?: L.FeatureGroup[];
  routeMap: RouteMap;
}
