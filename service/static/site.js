// Conveniences only: every page works without them.

for (const image of document.querySelectorAll("img[data-missing]")) {
  const giveWay = () => image.replaceWith(image.dataset.missing);
  image.addEventListener("error", giveWay);
  if (!image.complete || image.naturalWidth) continue;
  // It failed before this script ran; or it is lazy and perhaps not yet tried, which asking again will tell.
  if (image.loading === "lazy") image.setAttribute("src", image.src);
  else giveWay();
}

for (const button of navigator.clipboard ? document.querySelectorAll("button[data-copy]") : []) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).textContent);
    button.textContent = button.dataset.done;
  });
}

document.querySelector(".editor textarea")?.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) event.target.form.requestSubmit();
});

// On a phone the facets would push the results off the screen.
const facets = document.querySelector("details.facets");
if (facets) {
  const narrow = matchMedia("(max-width: 56rem)");
  const fit = () => (facets.open = !narrow.matches || location.hash.startsWith("#facet-"));
  narrow.addEventListener("change", fit);
  fit();
}
