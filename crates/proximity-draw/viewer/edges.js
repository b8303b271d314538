/* exported EssentialEdges */

/** The essential edges, each with its reason. It is a `Subject`. */
class EssentialEdges {
  /** @param {Painter} painter */
  constructor(painter) {
    this.painter = painter;
    this.one = "an essential edge";
    this.plural = "essential edges";
  }

  /** @returns {number[]} */
  items() {
    return this.painter.scene.essential;
  }

  /**
   * @param {number[]} pixel
   * @param {number} reach
   * @returns {Hit | undefined}
   */
  at(pixel, reach) {
    return nearestSegment(this.painter, this.items(), pixel, reach);
  }

  /**
   * @param {number} edge
   * @returns {number[]}
   */
  extent(edge) {
    const { scene } = this.painter;
    return [...scene.data.ends[edge], ...scene.reason(edge)];
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} edge It may have been selected in another graph.
   * @returns {Words}
   */
  explain(context, edge) {
    const [{ painter }, { scene }] = [this, this.painter];
    const names = (/** @type {number[]} */ vertices) => vertices.flatMap((vertex, i) => [i ? " to " : "", named(scene.name(vertex))]);
    const reason = this.items().includes(edge) ? scene.reason(edge) : [];
    const region = reason.length ? this.drawReason(context, edge, reason) : "";
    painter.stroke(context, { segments: painter.clip([edge], scene.from, scene.to), colour: palette().ink, width: 4 * devicePixelRatio });
    drawDots(context, painter, reason);

    const [length, features] = [lengthText(scene.length(edge), scene.data.unit), scene.featuresOf((it) => it === edge)];
    const subject = ["The edge ", ...names(scene.data.ends[edge]), features.length ? " of " : "", ...features, ` (${length})`];
    if (!reason.length) return [...subject, " is not essential to this graph."];
    if (region) return [...subject, " is essential: the witness ", ...names(reason), ` is in its ${region}.`];
    return [...subject, " is essential: the shorter edge ", ...names(reason), " would replace it."];
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} edge
   * @param {number[]} reason A witness, or the ends of a shorter edge.
   * @returns {string} What the witness is in, if it is one.
   */
  drawReason(context, edge, reason) {
    const [{ painter }, { scene }, colour] = [this, this.painter, palette().reason];
    const place = (/** @type {number} */ vertex) => [painter.x[vertex], painter.y[vertex]];
    const [ends, isWitness] = [scene.data.ends[edge], reason.length === 1];
    const [from, to] = isWitness ? [ends, [reason[0], reason[0]]] : [[reason[0]], [reason[1]]];
    context.setLineDash([6 * devicePixelRatio, 4 * devicePixelRatio]);
    painter.stroke(context, { segments: painter.clip([...from.keys()], from, to), colour, width: 1.5 * devicePixelRatio });
    context.setLineDash([]);
    if (!isWitness) return "";

    const isCircle = scene.kind === "delaunay";
    const region = isCircle ? circleBeyond(painter, edge, reason[0]) : lune(place(ends[0]), place(ends[1]), scene.beta);
    context.fillStyle = css(colour, 0.16);
    context.fill(region);
    context.stroke(region);
    return isCircle ? "triangle's circle" : scene.beta === 1 ? "disk" : "lune";
  }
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
