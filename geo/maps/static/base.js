// What every map has: a street background, a scale bar, a legend, and a view that is shared and remembered.

wingvan.control = function (map, position, className) {
  const box = wingvan.element("div", className);
  L.DomEvent.disableClickPropagation(box);
  Object.assign(L.control({ position }), { onAdd: () => box }).addTo(map);
  return box;
};

// Streets lie under the tiles, so they show wherever a tile fails to load.
wingvan.addStreets = function (map, streets) {
  map.createPane("streets").style.zIndex = 150;
  const renderer = L.canvas({ pane: "streets", padding: 0.4 });
  for (const [major, color, widening] of [[false, "#cdd2d6", 1], [true, "#d6cab0", 1.7]]) {
    const shapes = streets.filter((street) => street[1] === major).map((street) => street[0]);
    const lines = L.polyline(shapes, { renderer, color, interactive: false }).addTo(map);
    const setWidth = () => lines.setStyle({ weight: widening * Math.min(5, Math.max(1, map.getZoom() - 13)) });
    map.on("zoomend", setWidth);
    setWidth();
  }
  map.attributionControl.addAttribution(
    'Streets © <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors');
};

wingvan.addTiles = function (map, { url, attribution }) {
  const layer = L.tileLayer(url, { maxZoom: 19 }).addTo(map);
  layer.once("tileload", () => map.attributionControl.addAttribution(attribution));
};

wingvan.storedView = function (key, view) {
  try {
    if (view) sessionStorage.setItem(key, JSON.stringify(view));
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null; // some browsers deny storage to local files; the view is then simply not remembered
  }
};

wingvan.shareView = function (source) {
  if (wingvan.sharing) return;
  wingvan.sharing = true;
  for (const map of wingvan.maps) {
    if (map === source || !map.placed) continue;
    if (map.getZoom() === source.getZoom()) {
      const offset = map.project(source.getCenter()).subtract(map.project(map.getCenter()));
      map.panBy(offset, { animate: false });
    } else map.setView(source.getCenter(), source.getZoom(), { animate: false });
  }
  wingvan.sharing = false;
};

wingvan.addBase = function (map, { bounds, scale, viewKey, tiles }) {
  wingvan.maps.push(map);
  map.attributionControl.setPrefix("Leaflet");
  if (wingvan.streets.length) wingvan.addStreets(map, wingvan.streets);
  if (scale) L.control.scale({ metric: scale === "metric", imperial: scale === "imperial" }).addTo(map);
  map.homeBounds = bounds;
  const fit = () => map.fitBounds(map.homeBounds, { padding: [14, 14], animate: false, maxZoom: 17 });
  const fitButton = wingvan.element("button", "", "Fit", wingvan.control(map, "topleft", "wingvan-fit leaflet-bar"));
  Object.assign(fitButton, { title: "Show every site", onclick: fit });

  // A hidden map has no size, so it is placed when it first gets one.
  new ResizeObserver(() => {
    map.invalidateSize({ animate: false });
    if (map.placed || !map.getSize().x || !map.getSize().y) return;
    const view = wingvan.storedView(viewKey);
    if (view) map.setView(view.centre, view.zoom, { animate: false });
    else fit();
    map.placed = true;
    // Only now, so that no tiles are fetched for a view that nobody sees.
    if (tiles) wingvan.addTiles(map, tiles);
    map.on("move", () => wingvan.shareView(map));
    map.on("moveend", () => wingvan.storedView(viewKey, { centre: map.getCenter(), zoom: map.getZoom() }));
  }).observe(map.getContainer());
};

wingvan.addLegend = function (entries) {
  const legend = wingvan.element("div", "wingvan-legend", "", document.body);
  for (const { shape, colour, label, text } of entries) {
    const entry = wingvan.element("span", "", "", legend);
    const swatch = Object.assign(wingvan.element("canvas", "", "", entry), { width: 48, height: 48 });
    const pen = swatch.getContext("2d");
    pen.scale(2, 2);
    if (shape === "line" || shape === "dashes") {
      Object.assign(pen, { strokeStyle: colour, lineWidth: shape === "line" ? 3 : 2 });
      pen.setLineDash(shape === "line" ? [] : [5, 4]);
      pen.moveTo(0, 12);
      pen.lineTo(23, 12);
      pen.stroke();
    } else wingvan.paintShape(pen, 12, 12, { shape, radius: 7, fillColor: colour, label });
    entry.append(text);
  }
};
