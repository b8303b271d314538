/* exported Scene */

/**
 * @typedef {object} Data
 * @property {string} kind
 * @property {number[][]} points
 * @property {string[]} labels
 * @property {number[][]} ends The edges of the triangulation.
 * @property {number[]} walls 1 for each edge that is a wall.
 * @property {number[]} thresholds Each edge has a witness exactly when beta is greater.
 * @property {Record<number, number[][]>} witnesses Threshold and vertex, nearest first.
 * @property {Record<number, number[]>} circleWitnesses
 * @property {number[] | null} tree
 * @property {Record<number, number[]>} replacements
 * @property {number[][] | null} sightlines
 * @property {[number[], number][]} poor Corners from the sharpest on, and that angle.
 * @property {number[] | null} sites
 * @property {{points: number[], length: number, beta: number, jumps?: number[]}[]} routes
 * @property {string} unit
 * @property {number[]} lengths Of the edges and the sightlines, unless the points give them.
 * @property {[string, number[]][]} features Each name, with its edges.
 * @property {number[]} targets
 * @property {number[][]} triangles
 * @property {number[]} regions For each triangle, a position in `regionNames`.
 * @property {string[]} regionNames
 * @property {number[]} heights
 * @property {number | null} minAngle
 */

/**
 * @typedef {object} Link
 * @property {number} other The site at its far end.
 * @property {number} length
 * @property {number[]} edges Those that draw it.
 */

/** Which edges are shown, and as what. */
class Scene {
  /**
   * @param {Data} data
   * @param {number[][]} more Further edges, which are numbered after those of the triangulation.
   */
  constructor(data, more = data.sightlines ?? []) {
    this.data = data;
    this.kind = "input";
    this.beta = 1;
    // Coordinates are taken to a unit square about the origin, with y down as on the screen.
    const low = [0, 1].map((axis) => data.points.reduce((m, p) => Math.min(m, p[axis]), Infinity));
    const size = [0, 1].map((axis) => data.points.reduce((m, p) => Math.max(m, p[axis] - low[axis]), 0));
    const extent = Math.max(...size) || 1;
    this.size = size.map((length) => length / extent);
    this.x = Float64Array.from(data.points, (p) => (p[0] - low[0] - size[0] / 2) / extent);
    this.y = Float64Array.from(data.points, (p) => (low[1] - p[1] + size[1] / 2) / extent);
    const edges = data.ends.concat(more);
    this.from = Uint32Array.from(edges, (ends) => ends[0]);
    this.to = Uint32Array.from(edges, (ends) => ends[1]);
    this.inTree = new Set(data.tree);
    /** @type {number[]} */
    this.walls = [...data.walls.keys()].filter((edge) => data.walls[edge]);
    /** @type {number[]} */
    this.added = [];
    /** @type {number[]} */
    this.essential = [];
    const walled = new Set(this.walls.flatMap((edge) => data.ends[edge]));
    this.vertices = [...data.points.keys()];
    // A point that repeats another has no edge.
    const isJoined = new Uint8Array(data.points.length).fill(Number(!data.ends.length));
    for (const [a, b] of data.ends) isJoined[a] = isJoined[b] = 1;
    /** The vertices that have names. */
    this.sites = this.vertices.filter((vertex) => isJoined[vertex]);
    this.freeVertices = this.sites.filter((vertex) => !walled.has(vertex));
  }

  /**
   * @param {number} vertex
   * @returns {string}
   */
  name(vertex) {
    return this.data.labels[vertex] ?? String(vertex);
  }

  /**
   * @param {(edge: number) => boolean} isMeant
   * @returns {Words} The names of the lines and polygons that have such an edge.
   */
  featuresOf(isMeant) {
    const own = this.data.features.filter(([, edges]) => edges.some(isMeant));
    return own.flatMap(([name], i) => [i ? " and " : "", named(name)]);
  }

  /**
   * @param {string} kind
   * @param {number} beta
   */
  choose(kind, beta) {
    const { walls, thresholds, circleWitnesses, replacements } = this.data;
    this.kind = kind;
    this.beta = kind === "gabriel" ? 1 : kind === "rng" ? 2 : beta;
    this.added = [];
    this.essential = [];
    if (kind === "visibility") {
      for (let edge = walls.length; edge < this.from.length; edge++) this.added.push(edge);
    }
    if (kind === "input" || kind === "visibility") return;
    for (let edge = 0; edge < walls.length; edge++) {
      let isLost = this.beta > thresholds[edge];
      if (kind === "delaunay") isLost = edge in circleWitnesses;
      if (kind === "mst") isLost = walls[edge] ? edge in replacements : !this.inTree.has(edge);
      if (walls[edge] && isLost) this.essential.push(edge);
      if (!walls[edge] && !isLost) this.added.push(edge);
    }
  }

  /** @returns {number} The sightlines include the walls, which are not added. */
  addedCount() {
    return this.added.length - (this.kind === "visibility" ? this.walls.length : 0);
  }

  /**
   * @param {number} edge
   * @returns {number}
   */
  length(edge) {
    const [a, b] = [this.data.points[this.from[edge]], this.data.points[this.to[edge]]];
    return this.data.lengths[edge] ?? Math.hypot(a[0] - b[0], a[1] - b[1]);
  }

  /**
   * @param {number} site
   * @returns {Link[]} Those that are shown.
   */
  links(site) {
    const { from, to } = this;
    const shown = this.kind === "visibility" ? [this.added] : [this.added, this.walls];
    const own = shown.flatMap((edges) => edges.filter((edge) => from[edge] === site || to[edge] === site));
    return own.map((edge) => ({ other: from[edge] + to[edge] - site, length: this.length(edge), edges: [edge] }));
  }

  /**
   * @param {number} edge An essential edge.
   * @returns {number[]} Its witness, or the two ends of the edge that would replace it.
   */
  reason(edge) {
    if (this.kind === "delaunay") return this.data.circleWitnesses[edge];
    if (this.kind === "mst") return this.data.replacements[edge];
    return this.data.witnesses[edge].find(([threshold]) => this.beta > threshold)?.slice(1) ?? [];
  }
}
