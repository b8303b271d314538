/* exported RouteScene */

/** Sites among barriers, whose links are drawn leg by leg. */
class RouteScene extends Scene {
  /** @param {Data} data */
  constructor(data) {
    super(data, data.routes.flatMap(({ points }) => points.slice(1).map((point, i) => [points[i], point])));
    this.sites = this.freeVertices = data.sites ?? [];
    let leg = data.ends.length;
    /** Each has the legs that are drawn, which leaves out a jump from one edge of the map to the other. */
    this.routes = data.routes.map(({ points, length, beta, jumps }) => {
      const edges = points.slice(1).map(() => leg++).filter((_, i) => !jumps?.includes(i + 1));
      return { ends: [points[0], points[points.length - 1]], length, beta, edges };
    });
    /** Those of the graph that is shown. */
    this.shown = this.routes;
  }

  /**
   * @param {string} kind
   * @param {number} beta
   */
  choose(kind, beta) {
    super.choose(kind, beta);
    this.shown = this.routes.filter((route, number) => {
      if (kind === "mst") return this.inTree.has(number);
      if (kind === "visibility" || kind === "distances") return route.beta === 0;
      return kind !== "input" && this.beta <= route.beta;
    });
    this.added = this.shown.flatMap((route) => route.edges);
  }

  /** @returns {number} */
  addedCount() {
    return this.shown.length;
  }

  /**
   * @param {number} site
   * @returns {Link[]}
   */
  links(site) {
    const own = this.shown.filter(({ ends }) => ends.includes(site));
    const links = own.map(({ ends, length, edges }) => ({ other: ends[0] + ends[1] - site, length, edges }));
    // Sites that share a place each have a route of their own.
    return [...new Map(links.map((link) => [link.other, link])).values()].filter((link) => link.other !== site);
  }
}
