// Maps of points, with Leaflet. Texts of the catalogue go into a page only as text nodes.

{
  const HITS_SHOWN = 5;

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children.filter(Boolean));
    return made;
  }

  async function fetched(address) {
    const answer = await fetch(address);
    if (!answer.ok) throw new Error(`${address}: ${answer.status}`);
    return answer.json();
  }

  // Counts differ a thousandfold, so a disc grows by the digits of its count.
  function icon(count, kind, label, unseen) {
    const size = count ? Math.round(26 + 7 * Math.log10(count)) : 24;
    const name = label && element("span", { className: "name", lang: "zh" }, label);
    const html = element("span", { className: "disc" }, count?.toLocaleString("en"), " ", name, " ", element("span", { className: "unseen" }, unseen));
    return L.divIcon({ html, className: `spot ${kind}${count ? "" : " bare"}`, iconSize: [size, size], popupAnchor: [0, -size / 3] });
  }

  function popup({ id, properties }, given) {
    const line = ({ value, language, href }) => element("li", {}, element(href ? "a" : "span", { ...(href && { href }), ...(language && { lang: language }) }, value));
    const list = element("ul", {}, ...(properties.notes ?? []).map(line));
    const content = element(
      "div",
      { tabIndex: -1 },
      element("b", { lang: "zh" }, properties.label || id),
      given.pinyin && properties.pinyin && element("span", { className: "pinyin" }, ` ${properties.pinyin}`),
      properties.precision && element("p", { className: "hint" }, given.words[properties.precision]),
      list,
    );
    if (!given.list) return content;
    const results = new URL(given.list, location);
    results.searchParams.set("point", id);
    content.append(element("a", { href: results, className: "more" }, `${given.words.all} (${properties.count.toLocaleString("en")}) ›`));
    for (const [name, value] of Object.entries({ format: "json", size: HITS_SHOWN })) results.searchParams.set(name, value);
    // If the titles do not come, the link still leads to them.
    content.filled = fetched(results).then(
      (answer) => list.append(...answer.results.map((hit) => line({ value: hit.label, language: "zh", href: `${given.root}${hit.uri.slice(given.base_uri.length)}.html` }))),
      () => {},
    );
    return content;
  }

  function addMarkers(map, features, given) {
    const { words } = given;
    const total = (cluster) => cluster.getAllChildMarkers().reduce((sum, marker) => sum + marker.feature.properties.count, 0);
    const group = L.markerClusterGroup({
      maxClusterRadius: 48,
      showCoverageOnHover: false,
      animate: false,
      iconCreateFunction: (cluster) => icon(total(cluster) || null, "cluster", "", words.cluster),
    });
    const markers = features.map((feature) => {
      const { count, precision, label } = feature.properties;
      const marker = L.marker(L.GeoJSON.coordsToLatLng(feature.geometry.coordinates), { icon: icon(count, precision, label, words[precision] ?? feature.id) });
      return Object.assign(marker, { feature }).bindPopup(() => (marker.content ??= popup(feature, given)), { maxWidth: 240, minWidth: 150 });
    });
    group.addLayers(markers).addTo(map);

    // By keyboard, Enter opens a cluster or a point, and Escape leads back to the point.
    group.on("clusterkeypress", ({ layer, originalEvent }) => {
      if (originalEvent.key !== "Enter") return;
      group.fire("click", { layer }); // which the group passes on as a click on a cluster
      map.getContainer().focus();
    });
    group.on("popupopen", ({ layer, popup }) => {
      const close = popup.getElement().querySelector(".leaflet-popup-close-button");
      const enter = () => popup.isOpen() && layer.content.focus({ preventScroll: true });
      close.ariaLabel = words.close;
      popup.getElement().onkeydown = ({ key }) => {
        if (key === "Escape") layer.closePopup().getElement()?.focus();
      };
      enter();
      layer.content.filled?.then(() => (popup.update(), enter()));
    });
    return group.getBounds();
  }

  async function drawMap(figure) {
    const given = JSON.parse(figure.querySelector("script").textContent);
    const isSmall = figure.classList.contains("small");
    for (let hidden; (hidden = figure.closest("[hidden]")); ) hidden.hidden = false;
    const map = L.map(figure.querySelector(".ground"), {
      zoomSnap: 0.5, minZoom: 1, maxZoom: given.tiles ? 13 : 11, maxBounds: [[-75, -200], [85, 220]],
      zoomControl: false, attributionControl: false, scrollWheelZoom: false,
      dragging: !(isSmall && L.Browser.mobile), // so that a finger scrolls the page
    });
    // The wheel scrolls the page until the reader has turned to the map.
    map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
    L.control.zoom({ zoomInTitle: given.words.zoom_in, zoomOutTitle: given.words.zoom_out }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    try {
      const [found, outlines] = await Promise.all([given.features ? given : fetched(given.geojson), given.outlines && fetched(given.outlines)]);
      // One point alone says nothing without the coast in sight.
      map.fitBounds(addMarkers(map, found.features, given), { padding: [40, 40], maxZoom: isSmall ? 4 : 6, animate: false });
      if (given.tiles) L.tileLayer(given.tiles).addTo(map);
      else L.geoJSON(outlines, { interactive: false, style: (feature) => ({ className: feature.id }) }).addTo(map);
    } catch (error) {
      figure.querySelector(".ground").hidden = true;
      figure.querySelector(".problem").hidden = false;
      console.error(error);
    }
  }

  document.querySelectorAll("figure.map").forEach(drawMap);
}
