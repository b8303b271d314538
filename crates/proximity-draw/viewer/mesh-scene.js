/* exported MeshScene */

/**
 * The triangles' colours.
 * @typedef {object} Colouring
 * @property {Uint8Array} classes For each triangle, a position among the colours.
 * @property {() => Colour[]} colours
 * @property {Words[]} key What each class is.
 */

/** A mesh. Its essential edges are the sides of its poor triangles. */
class MeshScene extends Scene {
  /** @param {Data} data */
  constructor(data) {
    super(data, data.poor.flatMap(([[a, b, c]]) => [[a, b], [b, c], [c, a]]));
    this.sites = this.freeVertices = /** @type {number[]} */ ([]);
    this.kind = "mesh";
    this.added = [...data.walls.keys()].filter((edge) => !data.walls[edge]);
    this.essential = [...this.from.keys()].slice(data.walls.length);
    /** What the triangles can be coloured by. The first is the default. */
    this.properties = data.triangles.length ? ["size", "quality"] : [];
    if (data.heights.length) this.properties.unshift("height");
    if (data.regionNames.length > 1) this.properties.unshift("region");
    if (data.regionNames.length === 1) this.properties.push("region");
    /** @type {Colouring | undefined} */
    this.colouring = undefined;
  }

  /** @returns {void} A mesh has one graph. */
  choose() {}

  /**
   * @param {number[]} corners
   * @returns {{area: number, size: number, quality: number, angle: number}} The size is the mean side, and the angle is the least.
   */
  measure(corners) {
    const [[ax, ay], [bx, by], [cx, cy]] = corners.map((corner) => this.data.points[corner]);
    const twiceArea = Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
    const squares = [(bx - ax) ** 2 + (by - ay) ** 2, (cx - bx) ** 2 + (cy - by) ** 2, (ax - cx) ** 2 + (ay - cy) ** 2];
    const sum = squares[0] + squares[1] + squares[2];
    return {
      area: twiceArea / 2,
      size: (Math.sqrt(squares[0]) + Math.sqrt(squares[1]) + Math.sqrt(squares[2])) / 3,
      quality: (Math.sqrt(12) * twiceArea) / sum,
      angle: (Math.atan2(twiceArea, sum / 2 - Math.min(...squares)) * 180) / Math.PI,
    };
  }

  /** @param {string} property */
  colourBy(property) {
    const { triangles, heights, unit } = this.data;
    const bands = (/** @type {(corners: number[]) => number} */ value, /** @type {(value: number, digits: number) => string} */ text) =>
      inBands(Float64Array.from(triangles, value), text);
    if (property === "region") this.colouring = this.byRegion();
    if (property === "height") this.colouring = bands(([a, b, c]) => (heights[a] + heights[b] + heights[c]) / 3, rounded);
    if (property === "quality") this.colouring = bands((corners) => this.measure(corners).quality, rounded);
    // Sizes span several powers of ten, so their bands have equal ratios.
    if (property === "size") {
      this.colouring = bands((corners) => Math.log(this.measure(corners).size), (log, digits) => lengthText(Math.exp(log), unit, digits));
    }
  }

  /** @returns {Colouring} */
  byRegion() {
    const { regions, regionNames } = this.data;
    const count = REGION_HUES.length;
    /** @type {Words[]} */
    const key = regionNames.slice(0, count).map((name) => ["region ", named(name)]);
    if (regionNames.length > count) key.push([`and ${regionNames.length - count} more, in the same colours`]);
    return { classes: Uint8Array.from(regions, (region) => region % count), colours: regionColours, key };
  }
}

/**
 * Divides the range of some values into equal bands.
 * @param {Float64Array} values
 * @param {(value: number, digits: number) => string} text
 * @returns {Colouring}
 */
function inBands(values, text) {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  // Values that differ by rounding alone make one band.
  const count = text(low, 9) === text(high, 9) ? 1 : RAMP.length;
  const classes = Uint8Array.from(values, (value) => Math.min(count - 1, (count * (value - low)) / (high - low)));
  if (count === 1) return { classes, colours: rampColours, key: [[text(low, 6)]] };

  const limits = (/** @type {number} */ digits) => Array.from({ length: count + 1 }, (_, i) => text(low + ((high - low) * i) / count, digits));
  let digits = 3;
  while (digits < 12 && new Set(limits(digits)).size <= count) digits++;
  const texts = limits(digits);
  return { classes, colours: rampColours, key: texts.slice(1).map((upper, i) => [`${texts[i]} to ${upper}`]) };
}
