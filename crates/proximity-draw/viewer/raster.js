/* exported Raster */

/**
 * @typedef {object} Layer
 * @property {Float64Array} segments As x, y, x, y, and so on. A dot is a segment of no length.
 * @property {Colour} colour
 * @property {number} width
 */

const packed = (/** @type {Colour} */ [red, green, blue]) => 0xff000000 | (blue << 16) | (green << 8) | red;

/** Sets pixels one by one. For thousands of small shapes that is far faster than the canvas's own drawing. */
class Raster {
  constructor() {
    this.image = new ImageData(1, 1);
    this.pixels = new Int32Array(this.image.data.buffer);
  }

  /** @param {HTMLCanvasElement} canvas */
  clear({ width, height }) {
    if (this.image.width !== width || this.image.height !== height) {
      this.image = new ImageData(width, height);
      this.pixels = new Int32Array(this.image.data.buffer);
    }
    this.pixels.fill(0);
  }

  /**
   * Sets the pixels whose centres are in a triangle.
   * @param {Float64Array} x
   * @param {Float64Array} y
   * @param {number[]} corners
   * @param {Colour} colour
   */
  fill(x, y, corners, colour) {
    const { width: columns, height: rows } = this.image;
    let [a, b, c] = corners;
    if (y[a] > y[b]) [a, b] = [b, a];
    if (y[b] > y[c]) [b, c] = [c, b];
    if (y[a] > y[b]) [a, b] = [b, a];
    const value = packed(colour);
    for (let row = Math.max(0, Math.ceil(y[a] - 0.5)); row < rows && row + 0.5 < y[c]; row++) {
      const level = row + 0.5;
      const top = level < y[b] ? a : b;
      const bottom = level < y[b] ? b : c;
      const long = x[a] + ((x[c] - x[a]) * (level - y[a])) / (y[c] - y[a]);
      const short = x[top] + ((x[bottom] - x[top]) * (level - y[top])) / (y[bottom] - y[top]);
      const end = Math.min(columns, Math.ceil(Math.max(long, short) - 0.5));
      for (let column = Math.max(0, Math.ceil(Math.min(long, short) - 0.5)); column < end; column++) this.pixels[row * columns + column] = value;
    }
  }

  /**
   * Steps along each segment a pixel at a time with a square brush, paler for a width below 1.
   * @param {Layer} layer
   */
  plot({ segments, colour: [red, green, blue], width }) {
    const { width: columns, height: rows } = this.image;
    const { pixels } = this;
    const paper = packed(palette().paper);
    const brush = Math.max(1, Math.round(width));
    const cover = Math.round(256 * Math.min(1, 1.6 * width));
    // Red and blue are blended in one multiplication, and green in another.
    const redBlue = ((blue << 16) | red) * cover;
    const justGreen = (green << 8) * cover;
    for (let i = 0; i < segments.length; i += 4) {
      let x = segments[i] - (brush - 1) / 2;
      let y = segments[i + 1] - (brush - 1) / 2;
      const dx = segments[i + 2] - segments[i];
      const dy = segments[i + 3] - segments[i + 1];
      const steps = 1 + (Math.max(Math.abs(dx), Math.abs(dy)) | 0);
      const stepX = dx / steps;
      const stepY = dy / steps;
      for (let step = 0; step < steps; step++, x += stepX, y += stepY) {
        const corner = Math.max(0, Math.min(rows - brush, y | 0)) * columns + Math.max(0, Math.min(columns - brush, x | 0));
        for (let row = corner; row < corner + brush * columns; row += columns) {
          for (let at = row; at < row + brush; at++) {
            const under = pixels[at] || paper;
            const outer = (Math.imul(under & 0xff00ff, 256 - cover) + (redBlue | 0)) >>> 8;
            const inner = (Math.imul(under & 0xff00, 256 - cover) + justGreen) >>> 8;
            pixels[at] = (outer & 0xff00ff) | (inner & 0xff00) | 0xff000000;
          }
        }
      }
    }
  }
}
