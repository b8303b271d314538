const stage = element("stage");
const kindMenu = /** @type {HTMLSelectElement} */ (element("kind"));
const colourMenu = /** @type {HTMLSelectElement} */ (element("colour"));
const subjectMenu = /** @type {HTMLSelectElement} */ (element("subject"));
const betaSlider = /** @type {HTMLInputElement} */ (element("beta"));
const searchBox = /** @type {HTMLInputElement} */ (element("search"));

/** @type {Data} */
const content = JSON.parse(element("data").textContent ?? "");
const scene = new (content.kind === "mesh" ? MeshScene : content.sites ? RouteScene : Scene)(content);
const painter = new Painter(/** @type {HTMLCanvasElement} */ (element("picture")), scene);
const explorer = new Explorer(painter, /** @type {HTMLCanvasElement} */ (element("overlay")));
const { view } = explorer;

/**
 * Sets the menus and the picture together.
 * @param {{kind?: string, beta?: number, colour?: string}} choice What is left out stays as it is.
 */
function choose({ kind = scene.kind, beta = scene.beta, colour = colourMenu.value }) {
  scene.choose(kind, beta);
  if (scene instanceof MeshScene) scene.colourBy(colour);
  [kindMenu.value, betaSlider.value, colourMenu.value] = [kind, String(scene.beta), colour];
  element("beta-value").textContent = ["gabriel", "beta", "rng"].includes(kind) ? String(scene.beta) : "";
  explorer.remark = undefined;
  showKey(painter);
  view.refresh(true);
}

/** @returns {void} Keeps the choice for when the user comes Back. */
function remember() {
  try {
    history.replaceState({ kind: scene.kind, beta: scene.beta, colour: colourMenu.value }, "");
  } catch {
    // Browsers refuse this when it is asked too often. An earlier choice then comes back.
  }
}

/** @returns {void} Leaves only the controls that apply to this page. */
function fitControls() {
  for (const option of [...kindMenu.options]) {
    if (option.value === "mst" && !content.tree) Object.assign(option, { disabled: true, text: "spanning tree (needs a forest)" });
    const isAsked = option.value === content.kind;
    if (option.value === "visibility" && !content.sightlines && !isAsked) option.remove();
    if ((option.value === "distances" && !isAsked) || (option.value === "delaunay" && content.sites)) option.remove();
  }
  if (scene instanceof MeshScene) colourMenu.append(...scene.properties.map((property) => new Option(property)));
  subjectMenu.append(...explorer.subjects.map((subject) => new Option(subject.plural)));
  element("kind-group").hidden = element("beta-group").hidden = element("search-group").hidden = scene instanceof MeshScene;
  element("colour-group").hidden = !colourMenu.length;
  element("step-group").hidden = !subjectMenu.length;
  stage.classList.toggle("hatched", content.triangles.length > 0);
}

kindMenu.addEventListener("change", () => choose({ kind: kindMenu.value }));
betaSlider.addEventListener("input", () => choose({ kind: "beta", beta: Number(betaSlider.value) }));
colourMenu.addEventListener("change", () => choose({}));
for (const control of [kindMenu, betaSlider, colourMenu]) control.addEventListener("change", remember);
darkScheme.addEventListener("change", () => choose({}));

searchBox.addEventListener("input", () => explorer.search(searchBox.value.trim()));
searchBox.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && explorer.matches) explorer.step(event.shiftKey ? -1 : 1);
  else if (event.key === "Enter") explorer.search(searchBox.value.trim());
  else if (event.key === "Escape") {
    // It leaves the box, and keeps what was found.
    event.preventDefault();
    stage.focus();
  }
});
subjectMenu.addEventListener("change", () => {
  explorer.select(undefined);
  explorer.subject = explorer.subjects[subjectMenu.selectedIndex];
});
element("previous").addEventListener("click", () => explorer.step(-1));
element("next").addEventListener("click", () => explorer.step(1));
element("zoom-out").addEventListener("click", () => view.zoom(1 / 2));
element("zoom-in").addEventListener("click", () => view.zoom(2));
element("fit").addEventListener("click", () => view.fit());
listenToPointers(stage, explorer);
listenToKeys(stage, explorer);

fitControls();
const [firstKind, firstBeta = "1.5"] = content.kind.split(":");
// After a reload the file may be another, so only going Back or Forward restores the choice.
const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
choose({ kind: firstKind, beta: Number(firstBeta), ...(arrival?.type === "back_forward" && history.state) });
view.resize(stage);
new ResizeObserver(() => view.resize(stage)).observe(stage);
