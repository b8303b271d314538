/* exported SiteScene */

/** How many of a site's links are named when it is pointed at. */
const MOST_NAMED = 12;

/** Sites among barriers, whose links are drawn leg by leg. */
class SiteScene extends Scene {
  /** @param {Data} data */
  constructor(data) {
    super(data, data.routes.flatMap(({ points }) => points.slice(1).map((point, i) => [points[i], point])));
    this.freeVertices = data.sites ?? [];
    /** The routes of the graph that is shown. @type {Data["routes"]} */
    this.shown = [];
  }

  /**
   * @param {string} kind
   * @param {number} beta
   */
  choose(kind, beta) {
    super.choose(kind, beta);
    [this.added, this.shown] = [[], []];
    let leg = this.data.ends.length;
    for (const [number, route] of this.data.routes.entries()) {
      let isShown = kind !== "input" && this.beta <= route.beta;
      if (kind === "mst") isShown = this.inTree.has(number);
      if (kind === "visibility" || kind === "distances") isShown = route.beta === 0;
      if (isShown) this.shown.push(route);
      for (let i = 1; i < route.points.length; i++, leg++) {
        if (isShown && !route.jumps?.includes(i)) this.added.push(leg);
      }
    }
  }

  /** @returns {number} */
  addedCount() {
    return this.shown.length;
  }

  /**
   * Draws the links of the site that is within reach of a pixel, and names them.
   * @param {CanvasRenderingContext2D} context
   * @param {Painter} painter
   * @param {number[]} pixel
   * @returns {string | undefined}
   */
  explain(context, { x, y }, [px, py]) {
    const gap = (/** @type {number} */ site) => Math.hypot(x[site] - px, y[site] - py);
    const [site] = this.freeVertices.filter((it) => gap(it) < 12 * devicePixelRatio).sort((a, b) => gap(a) - gap(b));
    if (site === undefined) return undefined;
    const ends = (/** @type {number[]} */ points) => [points[0], points[points.length - 1]];
    const links = this.shown.filter(({ points }) => ends(points).includes(site)).sort((a, b) => a.length - b.length);
    Object.assign(context, { strokeStyle: "#a50f15", fillStyle: "#ffd700", lineWidth: 3 * devicePixelRatio, lineJoin: "round" });
    for (const { points } of links) context.stroke(new Path2D(`M${points.map((it) => [x[it], y[it]]).join("L")}`));
    context.beginPath();
    context.arc(x[site], y[site], 5 * devicePixelRatio, 0, 2 * Math.PI);
    context.stroke();
    context.fill();

    const { labels } = this.data;
    const names = links.slice(0, MOST_NAMED).map(({ points, length }) => {
      const other = ends(points).find((end) => end !== site) ?? site;
      return `${labels[other]} (${Number(length.toPrecision(6))})`;
    });
    const rest = links.length > MOST_NAMED ? ` and ${links.length - MOST_NAMED} more` : "";
    return links.length ? `${labels[site]} is linked to ${names.join(", ")}${rest}.` : `${labels[site]} has no link.`;
  }
}
