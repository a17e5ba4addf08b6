// One plan on one map, with a picker that shows one vehicle alone.

wingvan.addRoutes = function (map, { title, subtitle, vehicles, lines, shapes, sites, zones }) {
  if (shapes) wingvan.unpackLines(shapes).forEach((points, index) => (lines[index].points = points));
  map.routeLines = lines;
  const crowd = wingvan.crowdCounter(map, sites);
  const drawn = lines.map((line) => {
    const style = line.flight ? { weight: 1.6, dashArray: "5 5", opacity: 0.85 } : { weight: 3.2, opacity: 0.85 };
    const layer = new wingvan.ArrowLine(line.points, { color: line.colour, flight: line.flight, ...style });
    return { layer: wingvan.tooltip(layer, line.tip), vehicles: line.vehicles };
  });
  drawn.push(...sites.map((site) => ({ layer: wingvan.marker(site, crowd), vehicles: site.vehicles })));

  zones.forEach((zone) => wingvan.zoneLayer(zone).addTo(map));
  const group = L.layerGroup().addTo(map);
  const show = (vehicle) => {
    group.clearLayers();
    drawn
      .filter((item) => !vehicle || !item.vehicles || item.vehicles.includes(vehicle))
      .forEach((item) => group.addLayer(item.layer));
  };
  show("");

  // The caption stands above the map, where it hides no site.
  const panel = wingvan.element("figure", "wingvan-panel");
  map.getContainer().replaceWith(panel);
  const caption = wingvan.element("figcaption", "", "", panel);
  panel.append(map.getContainer());
  wingvan.element("strong", "", title, caption);
  wingvan.element("span", "", subtitle, caption);
  if (!vehicles.length) return;
  const picker = wingvan.element("select", "", "", caption);
  picker.setAttribute("aria-label", `${title}: vehicles shown`);
  picker.add(new Option("All vehicles", ""));
  for (const { id, name, colour } of vehicles) {
    picker.add(Object.assign(new Option(`${name} alone`, id), { style: `color: ${colour}` }));
  }
  picker.onchange = () => show(picker.value);
};
