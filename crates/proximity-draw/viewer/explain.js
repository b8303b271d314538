/* exported essentialEdgeAt, explain, explainPoor, poorSideAt */

/**
 * The essential edge nearest a pixel, if one is within reach of the pointer.
 * @param {Painter} painter
 * @param {number[]} pixel
 * @returns {number | undefined}
 */
function essentialEdgeAt({ scene, x, y }, [px, py]) {
  let nearest;
  let least = (10 * devicePixelRatio) ** 2;
  for (const edge of scene.essential) {
    const a = scene.from[edge];
    const dx = x[scene.to[edge]] - x[a];
    const dy = y[scene.to[edge]] - y[a];
    const along = Math.max(0, Math.min(1, ((px - x[a]) * dx + (py - y[a]) * dy) / (dx * dx + dy * dy) || 0));
    const squared = (x[a] + along * dx - px) ** 2 + (y[a] + along * dy - py) ** 2;
    if (squared < least) [nearest, least] = [edge, squared];
  }
  return nearest;
}

/**
 * The lune of an edge: two arcs, each centred on the edge and passing through one end.
 * @param {number[]} u
 * @param {number[]} v
 * @param {number} beta
 * @returns {Path2D}
 */
function lune([ux, uy], [vx, vy], beta) {
  const [dx, dy] = [vx - ux, vy - uy];
  const [radius, heading] = [(beta * Math.hypot(dx, dy)) / 2, Math.atan2(dy, dx)];
  const spread = Math.acos((beta - 1) / beta);
  const path = new Path2D();
  path.arc(vx - (beta * dx) / 2, vy - (beta * dy) / 2, radius, heading - spread, heading + spread);
  path.arc(ux + (beta * dx) / 2, uy + (beta * dy) / 2, radius, heading + Math.PI - spread, heading + Math.PI + spread);
  path.closePath();
  return path;
}

/**
 * The circle through an edge and the third corner of the triangle that faces its witness.
 * @param {Painter} painter
 * @param {number} edge
 * @param {number} witness
 * @returns {Path2D}
 */
function circleBeyond({ scene, x, y }, edge, witness) {
  const [u, v] = scene.data.ends[edge];
  const neighbours = (/** @type {number} */ end) =>
    scene.data.ends.filter(([a, b]) => a === end || b === end).map(([a, b]) => a + b - end);
  const height = (/** @type {number} */ p) => (x[v] - x[u]) * (y[p] - y[u]) - (y[v] - y[u]) * (x[p] - x[u]);
  const ofV = new Set(neighbours(v));
  const beyond = neighbours(u).filter((p) => ofV.has(p) && height(p) * height(witness) < 0);
  const [apex] = beyond.sort((p, q) => Math.abs(height(p)) - Math.abs(height(q)));
  const path = new Path2D();
  if (apex === undefined) return path;
  const lean = ((x[apex] - x[u]) * (x[apex] - x[v]) + (y[apex] - y[u]) * (y[apex] - y[v])) / (2 * height(apex));
  const [cx, cy] = [(x[u] + x[v]) / 2 - lean * (y[v] - y[u]), (y[u] + y[v]) / 2 + lean * (x[v] - x[u])];
  path.arc(cx, cy, Math.hypot(cx - x[u], cy - y[u]), 0, 2 * Math.PI);
  return path;
}

/**
 * Draws why an edge is essential, and says it.
 * @param {CanvasRenderingContext2D} context
 * @param {Painter} painter
 * @param {number} edge
 * @returns {string}
 */
function explain(context, painter, edge) {
  const { scene } = painter;
  const place = (/** @type {number} */ vertex) => [painter.x[vertex], painter.y[vertex]];
  const name = (/** @type {number[]} */ vertices) => vertices.map((vertex) => scene.data.labels[vertex]).join(" to ");
  const line = (/** @type {number[]} */ vertices) => new Path2D(`M${vertices.map(place).join("L")}`);
  const [ends, reason] = [scene.data.ends[edge], scene.reason(edge)];
  Object.assign(context, { strokeStyle: "#08519c", fillStyle: "#08519c28", lineWidth: 1.5 * devicePixelRatio });

  let why = `the shorter edge ${name(reason)} would replace it`;
  if (reason.length === 1) {
    const isCircle = scene.kind === "delaunay";
    const region = isCircle ? circleBeyond(painter, edge, reason[0]) : lune(place(ends[0]), place(ends[1]), scene.beta);
    context.fill(region);
    context.stroke(region);
    why = `the witness ${name(reason)} is in its ${isCircle ? "triangle's circle" : scene.beta === 1 ? "disk" : "lune"}`;
  }
  context.setLineDash([6 * devicePixelRatio, 4 * devicePixelRatio]);
  context.stroke(line(reason.length === 1 ? [ends[0], reason[0], ends[1]] : reason));
  context.setLineDash([]);
  Object.assign(context, { strokeStyle: "#000", fillStyle: "#ffd700", lineWidth: 4 * devicePixelRatio });
  context.stroke(line(ends));
  for (const [x, y] of reason.map(place)) {
    context.beginPath();
    context.arc(x, y, 4 * devicePixelRatio, 0, 2 * Math.PI);
    context.stroke();
    context.fill();
  }
  return `The edge ${name(ends)} is essential: ${why}.`;
}

/**
 * A side of the poor triangle that holds a pixel, or else of the nearest within reach.
 * @param {Painter} painter
 * @param {number[]} pixel
 * @returns {number | undefined}
 */
function poorSideAt(painter, [px, py]) {
  const { scene, x, y } = painter;
  // With y down, the corners run clockwise.
  const faces = (/** @type {number} */ a, /** @type {number} */ b) => (x[a] - px) * (y[b] - py) < (y[a] - py) * (x[b] - px);
  const holder = scene.data.poor.findIndex(([[a, b, c]]) => faces(a, b) && faces(b, c) && faces(c, a));
  return holder < 0 ? essentialEdgeAt(painter, [px, py]) : scene.data.ends.length + 3 * holder;
}

/**
 * Fills the poor triangle that has this side, and says how poor it is.
 * @param {CanvasRenderingContext2D} context
 * @param {Painter} painter
 * @param {number} side
 * @returns {string}
 */
function explainPoor(context, { scene, x, y }, side) {
  const [corners, angle] = scene.data.poor[Math.floor((side - scene.data.ends.length) / 3)];
  const outline = new Path2D(`M${corners.map((corner) => [x[corner], y[corner]]).join("L")}Z`);
  Object.assign(context, { strokeStyle: "#000", fillStyle: "#ffd700", lineWidth: 2 * devicePixelRatio });
  context.fill(outline);
  context.stroke(outline);
  return `This triangle has an angle of ${angle.toPrecision(3)}° at (${scene.data.labels[corners[0]] ?? scene.data.points[corners[0]].join(", ")}).`;
}
