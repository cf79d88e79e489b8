// Deep zoom on IIIF level 0 tiles, with Leaflet. One unit of the map is one pixel of the scan.

{
  const TILE = 512;
  const FINER = devicePixelRatio > 1 ? 1 : 0; // a dense screen gets the next level of tiles, at half the size

  // Leaflet cannot rotate. So the picture is turned about its corner, which keeps its tiles on the grid.
  const turned = ([x, y], turns) => (turns ? turned([-y, x], turns - 1) : [x, y]);
  const place = ([x, y]) => L.latLng(-y, x);

  const Tiles = L.GridLayer.extend({
    createTile(cell, done) {
      const { service, width, height, turns } = this.options;
      const factor = 2 ** -(cell.z + FINER);
      const step = TILE * factor;
      const [x, y] = turned([cell.x + 0.5, cell.y + 0.5], (4 - turns) % 4).map((middle) => (middle - 0.5) * step);
      const [w, h] = [Math.min(step, width - x), Math.min(step, height - y)];
      const tile = document.createElement("div");
      const frame = L.DomUtil.create("div", "", tile);
      const image = L.DomUtil.create("img", "", frame);
      frame.style.rotate = `${90 * turns}deg`;
      Object.assign(image.style, { width: `${(100 * w) / step}%`, height: `${(100 * h) / step}%` });
      image.alt = "";
      image.onload = () => done(null, tile);
      image.onerror = (error) => done(error, tile);
      image.src = `${service}/${x},${y},${w},${h}/${Math.ceil(w / factor)},${Math.ceil(h / factor)}/0/default.jpg`;
      return tile;
    },
  });

  function openViewer(figure) {
    const [stage, select] = [figure.querySelector(".stage"), figure.querySelector("select")];
    const button = (name) => figure.querySelector(`[data-do=${name}]`);
    const leaves = [...figure.querySelectorAll(".leaves a")].map((link) => link.dataset);
    stage.replaceChildren();
    figure.querySelector(".leaves").hidden = true;
    figure.querySelector(".tools").hidden = false;
    const map = L.map(stage, {
      crs: L.CRS.Simple, minZoom: -20, maxZoom: 2, zoomSnap: 0,
      zoomControl: false, attributionControl: false, scrollWheelZoom: false, zoomAnimation: false,
    });
    // The wheel scrolls the page until the reader has turned to the picture.
    map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
    const layers = L.layerGroup().addTo(map);
    let [leaf, turns, bounds] = [0, 0, null];

    function fit() {
      map.fire("refitting");
      map.options.minZoom = -20;
      map.fitBounds(bounds, { animate: false, padding: [8, 8] });
      map.options.minZoom = map.getZoom() - 1;
      map.fire("refitted");
    }

    function show(wanted) {
      leaf = Math.max(0, Math.min(leaves.length - 1, wanted));
      const [width, height] = [Number(leaves[leaf].width), Number(leaves[leaf].height)];
      const coarsest = -Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE))) - FINER;
      bounds = L.latLngBounds(place([0, 0]), place(turned([width, height], turns)));
      layers.clearLayers();
      fit();
      // The whole picture lies under the tiles, to fill their seams and their places while they load.
      for (const maxNativeZoom of [coarsest, -FINER]) {
        const zooms = { minZoom: -20, minNativeZoom: coarsest, maxNativeZoom };
        layers.addLayer(new Tiles({ service: leaves[leaf].service, width, height, turns, bounds, tileSize: TILE >> FINER, ...zooms }));
      }
      if (!select) return;
      select.selectedIndex = leaf;
      button("previous").ariaDisabled = leaf === 0;
      button("next").ariaDisabled = leaf === leaves.length - 1;
    }

    const actions = {
      in: () => map.zoomIn(),
      out: () => map.zoomOut(),
      fit,
      rotate: () => ((turns = (turns + 1) % 4), show(leaf)),
      invert: () => (button("invert").ariaPressed = stage.classList.toggle("inverted")),
      previous: () => show(leaf - 1),
      next: () => show(leaf + 1),
    };
    for (const [name, action] of Object.entries(actions)) button(name)?.addEventListener("click", action);
    select?.addEventListener("change", () => show(select.selectedIndex));
    show(0);
    return map;
  }

  // Two scans seldom have one scale or one margin. So the reader lines them up, and they move on from there.
  function moveTogether(maps, box) {
    let starts, isBusy;
    const start = () => (starts = maps.map((map) => ({ zoom: map.getZoom(), point: map.project(map.getCenter()) })));
    box.parentElement.hidden = false;
    box.addEventListener("change", start);
    start();
    maps.forEach((map, number) => {
      map.on("refitting", () => (isBusy = true)).on("refitted", () => ((isBusy = false), start()));
      map.on("move", () => {
        if (!box.checked || isBusy) return;
        const [own, theirs, other] = [starts[number], starts[1 - number], maps[1 - number]];
        const point = map.project(map.getCenter(), own.zoom).subtract(own.point).add(theirs.point);
        isBusy = true;
        other.setView(other.unproject(point, theirs.zoom), theirs.zoom + map.getZoom() - own.zoom, { animate: false });
        isBusy = false;
      });
    });
  }

  const maps = [...document.querySelectorAll(".viewer")].map(openViewer);
  const box = document.getElementById("together");
  if (box) moveTogether(maps, box);
}
