// The map on which sites are placed, dragged and deleted, and zones and areas are drawn.
// The page around it posts the sites in and gets edits back, so this document never reloads and keeps its view.

wingvan.addEditor = function (map, firstSites) {
  const group = L.layerGroup().addTo(map);
  const { send, sendEdit } = wingvan;
  const pointOf = (latlng) => wingvan.pointOf(map, latlng);
  let state = { tool: null, sites: firstSites, zones: wingvan.zones };
  let dragged = null;
  const outline = wingvan.addOutlineTool(map, (corners) => sendEdit(state.tool, { corners: corners.map(pointOf) }));
  const drawsOutline = () => ["no-fly", "area"].includes(state.tool);

  const draw = () => {
    const crowd = wingvan.crowdCounter(map, state.sites);
    group.clearLayers();
    state.zones.forEach((zone, index) => {
      const layer = wingvan.zoneLayer(zone).addTo(group);
      layer.on("click", () => state.tool === "delete" && sendEdit("delete-zone", { index }));
    });
    for (const site of state.sites) {
      const marker = wingvan.marker(site, crowd).addTo(group);
      marker.on("click", (event) => {
        L.DomEvent.stopPropagation(event);
        if (drawsOutline()) outline.add(map.mouseEventToLatLng(event.originalEvent));
        if (state.tool === "delete") sendEdit("delete", { id: site.id });
      });
      marker.on("mousedown", (event) => startDrag(marker, site, event));
      // The map must let go before the button goes down, or it would pan under the dragged site.
      marker.on("mouseover", () => state.tool && map.dragging.disable());
      marker.on("mouseout remove", () => dragged || map.dragging.enable());
    }
  };

  const startDrag = (marker, site, event) => {
    if (!state.tool || state.tool === "delete" || drawsOutline() || event.originalEvent.button !== 0) return;
    dragged = { marker, site, from: event.containerPoint, moved: false };
  };

  document.addEventListener("mousemove", (event) => {
    if (!dragged) return;
    dragged.moved ||= map.mouseEventToContainerPoint(event).distanceTo(dragged.from) > 4;
    if (dragged.moved) dragged.marker.setLatLng(map.mouseEventToLatLng(event)).closeTooltip();
  });

  document.addEventListener("mouseup", () => {
    if (!dragged) return;
    if (dragged.moved) sendEdit("move", { id: dragged.site.id, at: pointOf(dragged.marker.getLatLng()) });
    map.dragging.enable();
    setTimeout(() => (dragged = null)); // after the click that ends a drag, which must not place a site
  });

  map.doubleClickZoom.disable();
  map.on("click", (event) => {
    if (drawsOutline()) outline.add(event.latlng);
    const places = ["customer", "hub", "depot"].includes(state.tool);
    const isRepeat = event.originalEvent.detail > 1;
    if (places && !dragged && !isRepeat) sendEdit("place", { kind: state.tool, at: pointOf(event.latlng) });
  });

  window.addEventListener("message", ({ source, data }) => {
    if (source !== parent || !data?.sites) return;
    const shown = ({ sites, zones, applied }) => JSON.stringify([sites, zones, applied]);
    const changed = shown(data) !== shown(state);
    if (data.tool !== state.tool) outline.cancel();
    state = data;
    map.getContainer().dataset.tool = state.tool ?? "";
    if (!changed) return;
    if (state.sites.length > 1) map.homeBounds = state.sites.map((site) => site.at);
    draw();
  });
  draw();
  send({ ready: true });
};
