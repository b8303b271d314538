/* exported showKey */

/**
 * Fills in the counts and the colours beneath the picture.
 * @param {Painter} painter
 */
function showKey(painter) {
  const { scene } = painter;
  const { poor, minAngle } = scene.data;
  for (const [name, colour] of Object.entries(painter.colours())) element(`${name}-mark`).style.background = css(colour);
  element("essential-count").textContent = String(scene instanceof MeshScene ? poor.length : scene.essential.length);
  element("input-count").textContent = String(scene.walls.length);
  element("added-count").textContent = String(scene.addedCount());
  if (scene instanceof RouteScene) {
    element("essential-key").hidden = true;
    element("input-name").textContent = "barrier edges";
    element("added-name").textContent = "links";
    element("target-key").hidden = !scene.data.targets.length;
    element("target-count").textContent = String(scene.data.targets.length);
  }
  if (scene instanceof MeshScene) {
    element("essential-key").hidden = minAngle === null && !poor.length;
    element("essential-name").textContent = minAngle === null ? "poor triangles" : `poor triangles (below ${minAngle}°)`;
    if (scene.colouring) showColours(scene.colouring);
  }
}

/** @param {Colouring} colouring */
function showColours({ key, colours }) {
  const entry = (/** @type {Words} */ words, /** @type {Colour | "hatched" | undefined} */ fill) => {
    const [span, swatch] = [document.createElement("span"), document.createElement("i")];
    if (fill === "hatched") swatch.className = fill;
    else if (fill) swatch.style.background = css(fill);
    span.append(...(fill ? [swatch] : []), ...words);
    return span;
  };
  element("colour-key").replaceChildren(...key.map((words, i) => entry(words, colours()[i])), entry(["holes and outside"], "hatched"));
}
