/* exported drawDots, nearestSegment */

/**
 * A kind of thing that can be pointed at, stepped through and read. Each thing is a number.
 * @typedef {object} Subject
 * @property {string} one What one is called, with its article.
 * @property {string} plural
 * @property {() => number[]} items In the order of stepping.
 * @property {(pixel: number[], reach: number) => Hit | undefined} at
 * @property {(item: number) => number[]} extent The vertices that must be in view to understand it.
 * @property {(context: CanvasRenderingContext2D, item: number) => Words} explain Draws it, and says what it is.
 */

/** @typedef {{item: number, gap: number}} Hit Of several, the one with the least gap is meant. */

/**
 * @param {Painter} painter
 * @param {number[]} edges
 * @param {number[]} pixel
 * @param {number} reach
 * @returns {Hit | undefined}
 */
function nearestSegment({ scene, x, y }, edges, [px, py], reach) {
  let nearest;
  let least = reach ** 2;
  for (const edge of edges) {
    const a = scene.from[edge];
    const dx = x[scene.to[edge]] - x[a];
    const dy = y[scene.to[edge]] - y[a];
    const along = Math.max(0, Math.min(1, ((px - x[a]) * dx + (py - y[a]) * dy) / (dx * dx + dy * dy) || 0));
    const squared = (x[a] + along * dx - px) ** 2 + (y[a] + along * dy - py) ** 2;
    if (squared < least) [nearest, least] = [edge, squared];
  }
  return nearest === undefined ? undefined : { item: nearest, gap: Math.sqrt(least) };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Painter} painter
 * @param {number[]} vertices
 */
function drawDots(context, { x, y }, vertices) {
  Object.assign(context, { strokeStyle: css(palette().ink), fillStyle: css(palette().highlight), lineWidth: 4 * devicePixelRatio });
  for (const vertex of vertices) {
    context.beginPath();
    context.arc(x[vertex], y[vertex], 4 * devicePixelRatio, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
  }
}
