// Plans side by side. The page around them may post other plans, and no more of them than there are maps.

wingvan.addPlan = function (map, routes) {
  map.firstRoutes = routes;
  map.shownPlan = wingvan.maps.indexOf(map);
  wingvan.addRoutes(map, routes);
  if (map.shownPlan > 0) return;
  window.addEventListener("message", ({ source, data }) => source === parent && data?.plans && wingvan.showPlans(data));
  wingvan.send({ ready: true });
};

// A plan is JSON, or the number of the map that this document first showed it on.
wingvan.showPlans = function ({ plans, legend, rows, columns }) {
  const countBefore = wingvan.shownMaps().length;
  wingvan.maps.forEach((map, place) => (map.isHidden = map.caption.parentNode.hidden = place >= plans.length));
  const maps = wingvan.shownMaps();
  const changed = maps.filter((map, place) => map.shownPlan !== plans[place]);
  if (!changed.length && maps.length === countBefore) return;
  for (const map of changed) {
    const plan = (map.shownPlan = plans[maps.indexOf(map)]);
    wingvan.addRoutes(map, typeof plan === "number" ? wingvan.maps[plan].firstRoutes : JSON.parse(plan));
  }
  wingvan.addLegend(legend);
  if (maps.length === countBefore) return;
  document.body.style.setProperty("--rows", rows);
  document.body.style.setProperty("--columns", columns);
  maps.forEach((map) => map.invalidateSize({ animate: false }));
  wingvan.fit(maps[0]);
};
