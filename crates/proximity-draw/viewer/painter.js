/* exported Painter */

/** Above this many edges in view, the raster takes over from the canvas's strokes. */
const MOST_STROKES = 5000;
/** A poor triangle that spans fewer pixels than this gets a ring. */
const SMALLEST_SEEN = 10;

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
    this.raster = new Raster();
    this.scale = 1;
    this.centre = [0, 0];
    /** The view that is on the canvas, and how long it took. */
    this.drawn = { scale: 1, centre: [0, 0], milliseconds: 0 };
    /** The sites whose names are on the canvas. @type {number[]} */
    this.labelled = [];
    // The vertices' places, in pixels of the canvas.
    this.x = new Float64Array(scene.x.length);
    this.y = new Float64Array(scene.y.length);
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
    const { scene, canvas, context, raster, x, y } = this;
    const start = performance.now();
    for (let i = 0; i < x.length; i++) {
      x[i] = (scene.x[i] - this.centre[0]) * this.scale + canvas.width / 2;
      y[i] = (scene.y[i] - this.centre[1]) * this.scale + canvas.height / 2;
    }
    const [layers, count] = this.layers();
    if (count > MOST_STROKES) {
      raster.clear(canvas);
      this.forEachTriangle((corners, colour) => raster.fill(x, y, corners, colour));
      for (const layer of layers) raster.plot(layer);
      context.putImageData(raster.image, 0, 0);
    } else {
      context.clearRect(0, 0, canvas.width, canvas.height);
      this.forEachTriangle((corners, colour) => {
        context.fillStyle = css(colour);
        context.fill(this.outline(corners));
      });
      for (const layer of layers) this.stroke(context, layer);
    }
    this.ringTinyTriangles();
    this.labelled = drawLabels(context, this, scene.sites, false);
    canvas.style.transform = "";
    this.drawn = { scale: this.scale, centre: this.centre, milliseconds: performance.now() - start };
  }

  /** @returns {[Layer[], number]} From the bottom up, and how many edges and dots are in view. */
  layers() {
    const { scene, canvas } = this;
    const [added, walls, essential] = [scene.added, scene.walls, scene.essential].map((edges) => this.clip(edges, scene.from, scene.to));
    const edgeCount = (added.length + walls.length) / 4;
    const dots = this.clip(edgeCount < 600 ? scene.sites : scene.freeVertices, scene.vertices, scene.vertices);
    const count = edgeCount + dots.length / 4;
    const weightAmong = (/** @type {number} */ crowd) => devicePixelRatio * Math.min(1.6, Math.max(0.35, 40 / Math.sqrt(crowd)));
    const [weight, colours] = [weightAmong(count), this.colours()];
    const layers = {
      added: { segments: added, colour: colours.added, width: 0.8 * weight },
      walls: { segments: walls, colour: colours.input, width: 1.2 * weight },
      essential: { segments: essential, colour: colours.essential, width: Math.max(3 * weight, essential.length < 4000 ? 3 : 0) },
      dots: { segments: dots, colour: palette().ink, width: 3.6 * weight },
    };
    // Among barriers, the links are what matters.
    if (scene instanceof RouteScene) {
      const bold = weightAmong((dots.length + added.length) / 4);
      const targets = { segments: this.clip(scene.data.targets, scene.vertices, scene.vertices), colour: colours.target, width: 6 * bold };
      return [[{ ...layers.walls, width: 0.8 * weight }, { ...layers.added, width: bold }, { ...layers.dots, width: 3.6 * bold }, targets], count];
    }
    // Crowded edges would hide the triangles' colours.
    if (scene instanceof MeshScene && scene.colouring) {
      const crowding = (edgeCount * devicePixelRatio ** 2) / (canvas.width * canvas.height);
      layers.added.width = Math.min(0.6 * weight, (0.008 * devicePixelRatio) / crowding);
    }
    return [Object.values(layers), count];
  }

  /** @returns {Record<string, Colour>} That of each mark in the key. */
  colours() {
    const { added, faint, meshEdge, link, target, wall, ink, essential } = palette();
    if (this.scene instanceof MeshScene) return { essential, input: ink, added: meshEdge };
    if (this.scene instanceof RouteScene) return { essential, input: wall, added: link, target };
    return { essential, input: wall, added: this.scene.walls.length ? faint : added };
  }

  /** @param {(corners: number[], colour: Colour) => void} visit Is given each coloured triangle that may be in view. */
  forEachTriangle(visit) {
    const { scene, x, y } = this;
    if (!(scene instanceof MeshScene && scene.colouring)) return;
    const [{ width, height }, { classes }, colours] = [this.canvas, scene.colouring, scene.colouring.colours()];
    scene.data.triangles.forEach((corners, triangle) => {
      const [a, b, c] = corners;
      if (Math.max(x[a], x[b], x[c]) < 0 || Math.min(x[a], x[b], x[c]) > width) return;
      if (Math.max(y[a], y[b], y[c]) < 0 || Math.min(y[a], y[b], y[c]) > height) return;
      visit(corners, colours[classes[triangle]]);
    });
  }

  /**
   * The part of a triangle that is on the canvas, or just off it. A canvas cannot draw what is millions of pixels away.
   * @param {number[]} corners
   * @returns {Path2D}
   */
  outline(corners) {
    let ring = corners.map((corner) => [this.x[corner], this.y[corner]]);
    for (const [axis, limit, sign] of [[0, -20, 1], [1, -20, 1], [0, this.canvas.width + 20, -1], [1, this.canvas.height + 20, -1]]) {
      const depth = (/** @type {number[]} */ point) => sign * (point[axis] - limit);
      if (ring.every((point) => depth(point) >= 0)) continue;
      ring = ring.flatMap((a, i, all) => {
        const b = all[(i + 1) % all.length];
        const crossing = a.map((start, j) => start + ((b[j] - start) * depth(a)) / (depth(a) - depth(b)));
        return [...(depth(a) >= 0 ? [a] : []), ...(depth(a) * depth(b) < 0 ? [crossing] : [])];
      });
    }
    const path = new Path2D();
    for (const [x, y] of ring) path.lineTo(x, y);
    path.closePath();
    return path;
  }

  /** @returns {void} */
  ringTinyTriangles() {
    const { context, x, y } = this;
    const least = SMALLEST_SEEN * devicePixelRatio;
    Object.assign(context, { strokeStyle: css(palette().essential), lineWidth: 2 * devicePixelRatio });
    // One ring serves all that are in a square of its size.
    const ringed = new Set();
    for (const [[a, b, c]] of this.scene.data.poor) {
      const isOff = x[a] < 0 || x[a] > this.canvas.width || y[a] < 0 || y[a] > this.canvas.height;
      if (isOff || Math.max(Math.hypot(x[b] - x[a], y[b] - y[a]), Math.hypot(x[c] - x[a], y[c] - y[a])) > least) continue;
      const square = Math.floor(x[a] / least) * 0x10000 + Math.floor(y[a] / least);
      if (ringed.has(square)) continue;
      ringed.add(square);
      context.beginPath();
      context.arc(x[a], y[a], 0.8 * least, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Layer} layer
   */
  stroke(context, { segments, colour, width }) {
    Object.assign(context, { strokeStyle: css(colour), lineWidth: width, lineCap: "round" });
    for (let i = 0; i < segments.length; i += 4) {
      context.beginPath();
      context.moveTo(segments[i], segments[i + 1]);
      context.lineTo(segments[i + 2], segments[i + 3]);
      context.stroke();
    }
  }
}
