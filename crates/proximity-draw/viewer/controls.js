const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const stage = element("stage");
const kindMenu = /** @type {HTMLSelectElement} */ (element("kind"));
const betaSlider = /** @type {HTMLInputElement} */ (element("beta"));
const overlay = /** @type {HTMLCanvasElement} */ (element("overlay"));
/** @type {Data} */
const content = JSON.parse(element("data").textContent ?? "");
const scene = content.sites ? new SiteScene(content) : new Scene(content);
const isMesh = scene.data.kind === "mesh";
const painter = new Painter(/** @type {HTMLCanvasElement} */ (element("picture")), scene);

/** The pixel of each finger or button that is down. @type {Map<number, number[]>} */
const held = new Map();
/** @type {number[] | undefined} */
let pointer;
let isStale = true;
let frame = 0;
/** The timer for drawing anew when a gesture pauses. */
let pause = 0;

/** @param {boolean} hasChanged Whether the picture has, and not only the pointer. */
function refresh(hasChanged) {
  isStale ||= hasChanged;
  frame ||= requestAnimationFrame(() => {
    if (isStale) painter.draw();
    [frame, isStale] = [0, false];
    const context = /** @type {CanvasRenderingContext2D} */ (overlay.getContext("2d"));
    context.clearRect(0, 0, overlay.width, overlay.height);
    if (scene instanceof SiteScene) {
      const links = pointer && !pause ? scene.explain(context, painter, pointer) : undefined;
      element("reason").textContent = links ?? "Drag to pan, scroll to zoom. Point at a site to see its links.";
      return;
    }
    const edge = pointer && !pause ? (isMesh ? poorSideAt : essentialEdgeAt)(painter, pointer) : undefined;
    const offer = isMesh ? "Point at a poor triangle to see its angle." : "Point at an essential edge to see why it is.";
    const hint = `Drag to pan, scroll to zoom.${scene.essential.length ? ` ${offer}` : ""}`;
    element("reason").textContent = edge === undefined ? hint : (isMesh ? explainPoor : explain)(context, painter, edge);
  });
}

/**
 * @param {string} kind
 * @param {number} beta
 */
function choose(kind, beta) {
  scene.choose(kind, beta);
  kindMenu.value = kind;
  betaSlider.value = String(scene.beta);
  element("beta-value").textContent = ["gabriel", "beta", "rng"].includes(kind) ? String(scene.beta) : "";
  element("essential-count").textContent = String(isMesh ? scene.data.poor.length : scene.essential.length);
  element("input-count").textContent = String(scene.walls.length);
  element("added-count").textContent = String(scene.addedCount());
  refresh(true);
}

/**
 * Moves what is at one pixel to another, and zooms about it.
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} zoom
 */
function move(from, to, zoom) {
  const middle = [overlay.width / 2, overlay.height / 2];
  const scale = Math.min(1e15, Math.max(20, painter.scale * zoom));
  painter.centre = painter.centre.map((c, axis) => c + (from[axis] - middle[axis]) / painter.scale - (to[axis] - middle[axis]) / scale);
  painter.scale = scale;
  // A picture that takes longer than a frame slides along until the gesture pauses.
  const isSlow = painter.drawn.milliseconds > 12;
  clearTimeout(pause);
  pause = 0;
  if (isSlow) {
    painter.slide();
    pause = setTimeout(() => {
      pause = 0;
      refresh(true);
    }, 100);
  }
  refresh(!isSlow);
}

const pixelOf = (/** @type {MouseEvent} */ event) => [event.offsetX * devicePixelRatio, event.offsetY * devicePixelRatio];

stage.addEventListener("pointerdown", (event) => {
  stage.setPointerCapture(event.pointerId);
  held.set(event.pointerId, (pointer = pixelOf(event)));
  refresh(false);
});
stage.addEventListener("pointermove", (event) => {
  const before = held.get(event.pointerId);
  const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
  pointer = pixelOf(event);
  if (before && other) {
    const gap = (/** @type {number[]} */ p) => Math.hypot(p[0] - other[0], p[1] - other[1]) || 1;
    move(other, other, gap(pointer) / gap(before));
  } else if (before) {
    move(before, pointer, 1);
  }
  if (before) held.set(event.pointerId, pointer);
  refresh(false);
});
stage.addEventListener("lostpointercapture", (event) => held.delete(event.pointerId));
stage.addEventListener("wheel", (event) => {
  event.preventDefault();
  move(pixelOf(event), pixelOf(event), Math.exp(-event.deltaY / (event.deltaMode ? 12 : 400)));
}, { passive: false });
stage.addEventListener("keydown", ({ key }) => {
  /** @type {Record<string, number[]>} */
  const steps = { ArrowLeft: [60, 0, 1], ArrowRight: [-60, 0, 1], ArrowUp: [0, 60, 1], ArrowDown: [0, -60, 1], "+": [0, 0, 1.4], "-": [0, 0, 0.7] };
  const [x, y] = [overlay.width / 2, overlay.height / 2];
  if (key in steps) move([x, y], [x + steps[key][0], y + steps[key][1]], steps[key][2]);
});
kindMenu.addEventListener("change", () => choose(kindMenu.value, scene.beta));
betaSlider.addEventListener("input", () => choose("beta", Number(betaSlider.value)));
element("fit").addEventListener("click", () => {
  painter.fit();
  refresh(true);
});

/** @returns {void} */
function resize() {
  overlay.width = painter.canvas.width = Math.max(1, stage.clientWidth * devicePixelRatio);
  overlay.height = painter.canvas.height = Math.max(1, stage.clientHeight * devicePixelRatio);
  refresh(true);
}

for (const option of [...kindMenu.options]) {
  if (option.value === "mst" && !scene.data.tree) Object.assign(option, { disabled: true, text: "spanning tree (needs a forest)" });
  const isAsked = option.value === content.kind;
  if (option.value === "visibility" && !content.sightlines && !isAsked) option.remove();
  if ((option.value === "distances" && !isAsked) || (option.value === "delaunay" && content.sites)) option.remove();
}
if (content.sites) {
  element("essential-key").style.display = "none";
  element("input-name").textContent = "barrier edges";
  element("added-name").textContent = "links";
  element("added-mark").style.cssText = "height: 2px; background: #1f68a8";
}
if (isMesh) {
  for (const label of document.querySelectorAll("label")) label.style.display = "none";
  element("essential-name").textContent = "poor triangles";
}
const [firstKind, firstBeta = "1.5"] = scene.data.kind.split(":");
choose(firstKind, Number(firstBeta));
resize();
painter.fit();
new ResizeObserver(resize).observe(stage);
