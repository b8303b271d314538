/* exported Sites */

/** How many of a site's links are named. */
const MOST_NAMED = 12;

/** A name without its case and its accents. */
const folded = (/** @type {string} */ name) => name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

/** The points that have names, with their links. It is a `Subject`. */
class Sites {
  /** @param {Painter} painter */
  constructor(painter) {
    const { scene } = painter;
    this.painter = painter;
    const areFree = scene.freeVertices.length === scene.sites.length;
    this.one = areFree ? "a site" : "a vertex";
    this.plural = areFree ? "sites" : "vertices";
    /** Made at the first search. @type {string[] | undefined} */
    this.foldedNames = undefined;
  }

  /** @returns {number[]} */
  items() {
    return this.painter.scene.sites;
  }

  /**
   * @param {string} query
   * @returns {number[]} The sites with that name, then those whose names start with it, and then those that hold it.
   */
  find(query) {
    const [wanted, sites] = [folded(query), this.items()];
    this.foldedNames ??= sites.map((site) => folded(this.painter.scene.name(site)));
    /** @type {number[][]} */
    const ranks = [[], [], []];
    this.foldedNames.forEach((name, i) => {
      // Sites at one place share a label.
      if (name.includes(wanted)) ranks[name.split(" / ").includes(wanted) ? 0 : name.startsWith(wanted) ? 1 : 2].push(sites[i]);
    });
    return ranks.flat();
  }

  /**
   * @param {number[]} pixel
   * @param {number} reach
   * @returns {Hit | undefined}
   */
  at([px, py], reach) {
    const { x, y } = this.painter;
    let nearest;
    let least = reach ** 2;
    for (const site of this.items()) {
      const squared = (x[site] - px) ** 2 + (y[site] - py) ** 2;
      if (squared < least) [nearest, least] = [site, squared];
    }
    // A site's own edges are never farther than it is, so it has a head start.
    return nearest === undefined ? undefined : { item: nearest, gap: Math.sqrt(least) - reach / 2 };
  }

  /**
   * @param {number} site
   * @returns {number[]}
   */
  extent(site) {
    const { scene } = this.painter;
    const links = this.links(site).slice(0, MOST_NAMED);
    return [site, ...links.flatMap(({ edges }) => edges.flatMap((edge) => [scene.from[edge], scene.to[edge]]))];
  }

  /**
   * @param {number} site
   * @returns {Link[]} The shortest first.
   */
  links(site) {
    return this.painter.scene.links(site).sort((a, b) => a.length - b.length);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} site
   * @returns {Words}
   */
  explain(context, site) {
    const [{ painter }, { scene }, links] = [this, this.painter, this.links(site)];
    const segments = painter.clip(links.flatMap(({ edges }) => edges), scene.from, scene.to);
    painter.stroke(context, { segments, colour: palette().ink, width: 5 * devicePixelRatio });
    painter.stroke(context, { segments, colour: palette().highlight, width: 3 * devicePixelRatio });
    drawDots(context, painter, [site]);
    const nearest = links.slice(0, MOST_NAMED);
    drawLabels(context, painter, [site, ...nearest.map(({ other }) => other)], true);

    const name = named(scene.name(site));
    if (!links.length) return [name, " has no link."];
    const others = nearest.flatMap(({ other, length }, i) => [i ? ", " : "", named(scene.name(other)), ` (${lengthText(length, scene.data.unit)})`]);
    return [name, " is linked to ", ...others, links.length > MOST_NAMED ? ` and ${links.length - MOST_NAMED} more.` : "."];
  }
}
