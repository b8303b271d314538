/* exported Painter */

/** Above this many edges in view, plotting pixels is far faster than the canvas's strokes. */
const MOST_STROKES = 5000;

/** Draws a scene on a canvas. */
class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   */
  constructor(canvas, scene) {
    this.canvas = canvas;
    this.scene = scene;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
    this.image = new ImageData(1, 1);
    this.scale = 1;
    this.centre = [0, 0];
    /** The view that is on the canvas, and how long it took. */
    this.drawn = { scale: 1, centre: [0, 0], milliseconds: 0 };
    // The vertices' places, in pixels of the canvas.
    this.x = new Float64Array(scene.x.length);
    this.y = new Float64Array(scene.y.length);
  }

  /** @returns {void} */
  fit() {
    const [width, height] = this.scene.size.map((length) => Math.max(length, 0.01));
    this.scale = 0.92 * Math.min(this.canvas.width / width, this.canvas.height / height);
    this.centre = [0, 0];
  }

  /**
   * The parts of some segments that are on the canvas, as x, y, x, y, and so on.
   * @param {number[]} items
   * @param {ArrayLike<number>} from
   * @param {ArrayLike<number>} to
   * @returns {Float64Array}
   */
  clip(items, from, to) {
    const { x, y } = this;
    const [right, bottom] = [this.canvas.width - 1, this.canvas.height - 1];
    const segments = new Float64Array(4 * items.length);
    let length = 0;
    for (const item of items) {
      const ax = x[from[item]];
      const ay = y[from[item]];
      // A hair is added so that a level, upright or zero-length segment divides like any other.
      const dx = x[to[item]] - ax || 2e-3;
      const dy = y[to[item]] - ay || 1e-3;
      const enter = Math.max(0, ((dx > 0 ? 0 : right) - ax) / dx, ((dy > 0 ? 0 : bottom) - ay) / dy);
      const leave = Math.min(1, ((dx > 0 ? right : 0) - ax) / dx, ((dy > 0 ? bottom : 0) - ay) / dy);
      if (enter > leave) continue;
      segments[length++] = ax + enter * dx;
      segments[length++] = ay + enter * dy;
      segments[length++] = ax + leave * dx;
      segments[length++] = ay + leave * dy;
    }
    return segments.subarray(0, length);
  }

  /**
   * Moves and scales the last picture to fit the view. That takes no time, however large the graph.
   * @returns {void}
   */
  slide() {
    const [x, y] = this.centre.map((c, axis) => ((this.drawn.centre[axis] - c) * this.scale) / devicePixelRatio);
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${this.scale / this.drawn.scale})`;
  }

  /** @returns {void} */
  draw() {
    const { scene, canvas } = this;
    const start = performance.now();
    for (let i = 0; i < this.x.length; i++) {
      this.x[i] = (scene.x[i] - this.centre[0]) * this.scale + canvas.width / 2;
      this.y[i] = (scene.y[i] - this.centre[1]) * this.scale + canvas.height / 2;
    }
    const [added, walls, essential] = [scene.added, scene.walls, scene.essential].map((edges) => this.clip(edges, scene.from, scene.to));
    const count = (added.length + walls.length) / 4;
    const dots = this.clip(count < 600 && !scene.data.sites ? scene.vertices : scene.freeVertices, scene.vertices, scene.vertices);
    const weight = devicePixelRatio * Math.min(1.6, Math.max(0.35, 40 / Math.sqrt(count + dots.length / 4)));
    const layers = [
      { segments: added, colour: scene.walls.length ? [170, 198, 223] : [95, 147, 191], width: 0.8 * weight },
      { segments: walls, colour: [115, 123, 133], width: 1.2 * weight },
      { segments: essential, colour: [165, 15, 21], width: Math.max(3 * weight, essential.length < 4000 ? 3 : 0) },
      { segments: dots, colour: [34, 34, 34], width: 3.6 * weight },
    ];
    // Among barriers, the links are what matters.
    if (scene.data.sites) {
      const bold = devicePixelRatio * Math.min(1.6, Math.max(0.35, 40 / Math.sqrt(dots.length / 4 + added.length / 4)));
      layers.splice(0, 4, { ...layers[1], width: 0.8 * weight }, { segments: added, colour: [31, 104, 168], width: bold }, { ...layers[3], width: 3.6 * bold });
    }
    if (count + dots.length / 4 > MOST_STROKES) {
      if (this.image.width !== canvas.width || this.image.height !== canvas.height) {
        this.image = new ImageData(canvas.width, canvas.height);
      }
      this.image.data.fill(255);
      for (const layer of layers) this.plot(layer);
      this.context.putImageData(this.image, 0, 0);
    } else {
      this.context.clearRect(0, 0, canvas.width, canvas.height);
      for (const layer of layers) this.stroke(layer);
    }
    canvas.style.transform = "";
    this.drawn = { scale: this.scale, centre: this.centre, milliseconds: performance.now() - start };
  }

  /** @param {{segments: Float64Array, colour: number[], width: number}} layer */
  stroke({ segments, colour, width }) {
    const context = Object.assign(this.context, { strokeStyle: `rgb(${colour})`, lineWidth: width, lineCap: "round" });
    for (let i = 0; i < segments.length; i += 4) {
      context.beginPath();
      context.moveTo(segments[i], segments[i + 1]);
      context.lineTo(segments[i + 2], segments[i + 3]);
      context.stroke();
    }
  }

  /**
   * Steps along each segment a pixel at a time with a square brush, paler for a width below 1.
   * @param {{segments: Float64Array, colour: number[], width: number}} layer
   */
  plot({ segments, colour: [red, green, blue], width }) {
    const { width: columns, height: rows, data } = this.image;
    const pixels = new Int32Array(data.buffer);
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
            const outer = (Math.imul(pixels[at] & 0xff00ff, 256 - cover) + (redBlue | 0)) >>> 8;
            const inner = (Math.imul(pixels[at] & 0xff00, 256 - cover) + justGreen) >>> 8;
            pixels[at] = (outer & 0xff00ff) | (inner & 0xff00) | 0xff000000;
          }
        }
      }
    }
  }
}
