/* exported View */

/** Which part of the scene is shown, and when it is drawn. */
class View {
  /**
   * @param {Painter} painter
   * @param {HTMLCanvasElement} overlay
   * @param {() => void} drawOverlay
   */
  constructor(painter, overlay, drawOverlay) {
    this.painter = painter;
    this.overlay = overlay;
    this.drawOverlay = drawOverlay;
    this.isStale = true;
    this.frame = 0;
    /** The timer for drawing anew when a gesture pauses. While it runs, the picture is only slid along. */
    this.pause = 0;
    painter.scale = this.fittingScale();
  }

  /** @param {boolean} hasChanged Whether the picture has, and not only the overlay. */
  refresh(hasChanged) {
    this.isStale ||= hasChanged;
    this.frame ||= requestAnimationFrame(() => {
      if (this.isStale) this.painter.draw();
      [this.frame, this.isStale] = [0, false];
      this.drawOverlay();
    });
  }

  /** @returns {number[]} */
  middle() {
    return [this.overlay.width / 2, this.overlay.height / 2];
  }

  /** @returns {number} */
  fittingScale() {
    const [width, height] = this.painter.scene.size.map((length) => Math.max(length, 0.01));
    return 0.92 * Math.min(this.overlay.width / width, this.overlay.height / height);
  }

  /**
   * @param {number[]} centre
   * @param {number} scale
   */
  jump(centre, scale) {
    Object.assign(this.painter, { centre, scale: withinLimits(scale) });
    this.refresh(true);
  }

  /** @returns {void} */
  fit() {
    this.jump([0, 0], this.fittingScale());
  }

  /**
   * Keeps the zoom in proportion to the fit, so that a picture that fitted still does.
   * @param {HTMLElement} stage
   */
  resize(stage) {
    const zoom = this.painter.scale / this.fittingScale();
    this.overlay.width = this.painter.canvas.width = Math.max(1, stage.clientWidth * devicePixelRatio);
    this.overlay.height = this.painter.canvas.height = Math.max(1, stage.clientHeight * devicePixelRatio);
    this.jump(this.painter.centre, zoom * this.fittingScale());
  }

  /**
   * Moves what is at one pixel to another, and zooms about it.
   * @param {number[]} from
   * @param {number[]} to
   * @param {number} zoom
   */
  move(from, to, zoom) {
    const [{ painter }, middle] = [this, this.middle()];
    const scale = withinLimits(painter.scale * zoom);
    painter.centre = painter.centre.map((c, axis) => c + (from[axis] - middle[axis]) / painter.scale - (to[axis] - middle[axis]) / scale);
    painter.scale = scale;
    // A picture that takes longer than a frame slides along until the gesture pauses.
    const isSlow = painter.drawn.milliseconds > 12;
    clearTimeout(this.pause);
    this.pause = 0;
    if (isSlow) {
      painter.slide();
      this.pause = setTimeout(() => {
        this.pause = 0;
        this.refresh(true);
      }, 100);
    }
    this.refresh(!isSlow);
  }

  /** @param {number} zoom */
  zoom(zoom) {
    this.move(this.middle(), this.middle(), zoom);
  }

  /**
   * Pans and zooms to some vertices, unless they can be seen well already.
   * @param {number[]} vertices
   * @param {number} leastShare The share of the canvas that they must span.
   */
  reveal(vertices, leastShare) {
    const { scene, scale, centre } = this.painter;
    const room = [this.overlay.width, this.overlay.height];
    const ranges = [scene.x, scene.y].map((all) => [Math.min, Math.max].map((pick) => vertices.map((it) => all[it]).reduce((a, b) => pick(a, b))));
    const middle = ranges.map(([low, high]) => (low + high) / 2);
    const share = Math.max(...ranges.map(([low, high], axis) => ((high - low) * scale) / room[axis]));
    const isInView = ranges.every((range, axis) => range.every((end) => Math.abs(end - centre[axis]) * scale < 0.48 * room[axis]));
    if (share > 0 && share < leastShare) this.jump(middle, (scale * 0.35) / share);
    else if (share > 0.9) this.jump(middle, (scale * 0.7) / share);
    else if (!isInView) this.jump(middle, scale);
  }
}

const withinLimits = (/** @type {number} */ scale) => Math.min(1e18, Math.max(20, scale));
