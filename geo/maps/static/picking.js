// Reports clicks to the page around the map, and rings the site or the point that the page names.
wingvan.addPicking = function (map, sites) {
  const ring = L.circleMarker([0, 0], { radius: 14, color: wingvan.ink, weight: 2.5, fill: false, interactive: false });
  let tool = null;
  map.on("click", (event) => {
    if (tool === "customer") return wingvan.sendEdit("point", { at: wingvan.pointOf(map, event.latlng) });
    const pixels = (site) => map.latLngToContainerPoint(site.at).distanceTo(event.containerPoint);
    const nearest = sites.reduce((best, site) => (pixels(site) < pixels(best) ? site : best));
    if (pixels(nearest) < 16) wingvan.sendEdit("pick", { id: nearest.id });
  });
  window.addEventListener("message", ({ source, data }) => {
    if (source !== parent || !data?.tool) return;
    tool = map.getContainer().dataset.tool = data.tool;
    const at = data.point ?? sites.find((site) => site.id === data.picked)?.at;
    if (at) ring.setLatLng(at).addTo(map);
    else ring.remove();
  });
  wingvan.send({ ready: true });
};
