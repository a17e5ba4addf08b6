// The map on which sites are placed, dragged and deleted.
// The page around it posts the sites in and gets edits back, so this document never reloads and keeps its view.

wingvan.addEditor = function (map, firstSites) {
  const group = L.layerGroup().addTo(map);
  const send = (message) => parent.postMessage({ wingvan: true, ...message }, "*");
  const sendEdit = (action, details) => send({ edit: { action, ...details } });
  const pointOf = (latlng) => (map.options.crs.infinite ? [latlng.lat, latlng.lng] : [latlng.lat, latlng.wrap().lng]);
  let state = { tool: null, sites: firstSites };
  let dragged = null;

  const draw = () => {
    const crowd = wingvan.crowdCounter(map, state.sites);
    group.clearLayers();
    for (const site of state.sites) {
      const marker = wingvan.marker(site, crowd).addTo(group);
      marker.on("click", (event) => {
        L.DomEvent.stopPropagation(event);
        if (state.tool === "delete") sendEdit("delete", { id: site.id });
      });
      marker.on("mousedown", (event) => startDrag(marker, site, event));
      // The map must let go before the button goes down, or it would pan under the dragged site.
      marker.on("mouseover", () => state.tool && map.dragging.disable());
      marker.on("mouseout remove", () => dragged || map.dragging.enable());
    }
  };

  const startDrag = (marker, site, event) => {
    if (!state.tool || state.tool === "delete" || event.originalEvent.button !== 0) return;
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
    const places = ["customer", "hub", "depot"].includes(state.tool);
    const isRepeat = event.originalEvent.detail > 1;
    if (places && !dragged && !isRepeat) sendEdit("place", { kind: state.tool, at: pointOf(event.latlng) });
  });

  window.addEventListener("message", ({ source, data }) => {
    if (source !== parent || !data?.sites) return;
    const changed = JSON.stringify([data.sites, data.applied]) !== JSON.stringify([state.sites, state.applied]);
    state = data;
    map.getContainer().dataset.tool = state.tool ?? "";
    if (!changed) return;
    if (state.sites.length > 1) map.homeBounds = state.sites.map((site) => site.at);
    draw();
  });
  draw();
  send({ ready: true });
};
