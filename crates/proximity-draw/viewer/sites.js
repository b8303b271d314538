/* exported Sites */

/** How many of a site's links are named. */
const MOST_NAMED = 12;

/** Unicode does not take these letters apart. @type {Record<string, string>} */
const PLAIN_LETTERS = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };

/** A name without its case and its accents. */
const folded = (/** @type {string} */ name) =>
  name.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[^ -~]/gu, (letter) => PLAIN_LETTERS[letter] ?? letter);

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
   * @returns {number[]} The sites with that name, then those whose names start with it, then those that hold it,
   *   and last those on the lines and polygons whose names hold it.
   */
  find(query) {
    const [wanted, sites, { scene }] = [folded(query), this.items(), this.painter];
    this.foldedNames ??= sites.map((site) => folded(scene.name(site)));
    /** @type {number[][]} */
    const ranks = [[], [], []];
    this.foldedNames.forEach((name, i) => {
      // Sites at one place share a label.
      if (name.includes(wanted)) ranks[name.split(" / ").includes(wanted) ? 0 : name.startsWith(wanted) ? 1 : 2].push(sites[i]);
    });
    const edges = scene.data.features.flatMap(([name, own]) => (folded(name).includes(wanted) ? own : []));
    return [...new Set(ranks.flat().concat(edges.flatMap((edge) => scene.data.ends[edge])))];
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
    if (!links.length) {
      // The nearest other site sets the scale.
      const gap = (/** @type {number} */ it) => Math.hypot(scene.x[it] - scene.x[site], scene.y[it] - scene.y[site]) || Infinity;
      return [site, this.items().reduce((a, b) => (gap(a) <= gap(b) ? a : b))];
    }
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

    const features = scene.featuresOf((edge) => scene.data.ends[edge].includes(site));
    const name = [named(scene.name(site)), ...(features.length ? [", on ", ...features, ","] : [])];
    if (!links.length) return [...name, " has no link."];
    const others = nearest.flatMap(({ other, length }, i) => [i ? ", " : "", named(scene.name(other)), ` (${lengthText(length, scene.data.unit)})`]);
    return [...name, " is linked to ", ...others, links.length > MOST_NAMED ? ` and ${links.length - MOST_NAMED} more.` : "."];
  }
}
