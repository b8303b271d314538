/* exported PoorTriangles, Triangles */

/** All the triangles of a mesh. It is a `Subject`. */
class Triangles {
  /**
   * @param {Painter} painter
   * @param {MeshScene} scene
   * @param {number[][]} corners Those of each triangle, counter-clockwise.
   */
  constructor(painter, scene, corners = scene.data.triangles) {
    this.painter = painter;
    this.scene = scene;
    this.corners = corners;
    this.numbers = [...corners.keys()];
    this.one = "a triangle";
    this.plural = "triangles";
  }

  /** @returns {number[]} */
  items() {
    return this.numbers;
  }

  /**
   * @param {number[]} pixel
   * @param {number} reach
   * @returns {Hit | undefined} The one that holds the pixel. It gives way to a poor one that is near.
   */
  at([px, py], reach) {
    const { x, y } = this.painter;
    // With y down, the corners run clockwise.
    const faces = (/** @type {number} */ a, /** @type {number} */ b) => (x[a] - px) * (y[b] - py) <= (y[a] - py) * (x[b] - px);
    const item = this.corners.findIndex((it) => faces(it[0], it[1]) && faces(it[1], it[2]) && faces(it[2], it[0]) && !faces(it[1], it[0]));
    return item < 0 ? undefined : { item, gap: 0.7 * reach };
  }

  /**
   * @param {number} triangle
   * @returns {number[]}
   */
  extent(triangle) {
    return this.corners[triangle];
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} triangle
   * @returns {Words}
   */
  explain(context, triangle) {
    const [outline, { ink, highlight }] = [this.painter.outline(this.corners[triangle]), palette()];
    Object.assign(context, { strokeStyle: css(ink), fillStyle: css(highlight), lineWidth: 2 * devicePixelRatio, lineJoin: "round" });
    context.fill(outline);
    context.stroke(outline);
    return this.describe(triangle);
  }

  /**
   * @param {number} triangle
   * @returns {Words}
   */
  describe(triangle) {
    const { labels, regions, regionNames, heights, unit, minAngle } = this.scene.data;
    // Only a projected mesh has labels, which are its longitudes and latitudes.
    const opening = labels.length ? "In the projected plane, this" : "This";
    const { area, size, quality, angle } = this.scene.measure(this.corners[triangle]);
    const shape = `a least angle of ${angleText(angle * (1 + 1e-12), minAngle ?? 0)} and a quality of ${rounded(quality, 3)}`;
    /** @type {Words} */
    const words = [`${opening} triangle has a mean side of ${lengthText(size, unit, 4)}, an area of ${areaText(area, unit)}, ${shape}.`];
    if (regions.length) words.push(" It is in region ", named(regionNames[regions[triangle]]), ".");
    if (heights.length) words.push(` Its corners' heights are ${this.corners[triangle].map((it) => rounded(heights[it], 6)).join(", ")}.`);
    return words;
  }
}

/** Those below the bound on angles, the worst first. */
class PoorTriangles extends Triangles {
  /**
   * @param {Painter} painter
   * @param {MeshScene} scene
   */
  constructor(painter, scene) {
    super(painter, scene, scene.data.poor.map(([corners]) => corners));
    this.plural = "poor triangles";
  }

  /**
   * @param {number[]} pixel
   * @param {number} reach
   * @returns {Hit | undefined} The one that holds the pixel, or else has the nearest side.
   */
  at(pixel, reach) {
    const holder = super.at(pixel, 0);
    const side = holder ? undefined : nearestSegment(this.painter, this.scene.essential, pixel, reach);
    return side ? { ...side, item: Math.floor((side.item - this.scene.data.ends.length) / 3) } : holder;
  }

  /**
   * Marks its sharpest corner too, since a sliver has no room for a colour.
   * @param {CanvasRenderingContext2D} context
   * @param {number} triangle
   * @returns {Words}
   */
  explain(context, triangle) {
    const words = super.explain(context, triangle);
    drawDots(context, this.painter, this.corners[triangle].slice(0, 1));
    return words;
  }

  /**
   * @param {number} triangle
   * @returns {Words}
   */
  describe(triangle) {
    const { poor, labels, points, minAngle } = this.scene.data;
    const [[tip], angle] = poor[triangle];
    const place = named(labels[tip] ?? points[tip].join(", "));
    return [`This triangle has an angle of ${angleText(angle, minAngle ?? Math.ceil(angle))} at (`, place, ")."];
  }
}
