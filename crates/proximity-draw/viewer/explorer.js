/* exported Explorer */

/** @typedef {{subject: Subject, item: number}} Thing */

/** What is pointed at and what is selected. It draws them on the overlay, and words the caption. */
class Explorer {
  /**
   * @param {Painter} painter
   * @param {HTMLCanvasElement} overlay
   */
  constructor(painter, overlay) {
    const { scene } = painter;
    this.view = new View(painter, overlay, () => this.draw());
    this.sites = new Sites(painter);
    /** @type {Subject[]} */
    this.subjects = [this.sites];
    if (scene instanceof MeshScene) {
      this.subjects = [new PoorTriangles(painter, scene), new Triangles(painter, scene)].filter((it) => it.items().length);
    } else if (!(scene instanceof RouteScene) && scene.walls.length) {
      this.subjects.unshift(new EssentialEdges(painter));
    }
    /** The one that is stepped through. */
    this.subject = this.subjects[0] ?? this.sites;
    /** @type {Thing | undefined} */
    this.selected = undefined;
    /** Where a mouse is. @type {number[] | undefined} */
    this.pointer = undefined;
    /** The sites that a search has found, while they are what is stepped through. @type {number[] | undefined} */
    this.matches = undefined;
    /** What to say while nothing is selected. @type {Words | undefined} */
    this.remark = undefined;
  }

  /**
   * @param {number[]} pixel
   * @param {number} reach In pixels of the page.
   * @returns {Thing | undefined}
   */
  at(pixel, reach) {
    const hits = this.subjects.flatMap((subject) => {
      const hit = subject.at(pixel, reach * devicePixelRatio);
      return hit ? [{ subject, ...hit }] : [];
    });
    return hits.sort((a, b) => a.gap - b.gap)[0];
  }

  /** @param {Thing | undefined} thing */
  select(thing) {
    [this.selected, this.matches, this.remark] = [thing, undefined, undefined];
    this.subject = thing?.subject ?? this.subject;
    this.view.refresh(false);
  }

  /** @param {number} by 1 for the next, and −1 for the previous. */
  step(by) {
    const [{ subject }, items] = [this, this.matches ?? this.subject.items()];
    const now = this.position();
    this.pointer = undefined;
    if (items.length) {
      const item = items[now < 0 && by > 0 ? 0 : (Math.max(now, 0) + by + items.length) % items.length];
      this.selected = { subject, item };
      this.view.reveal(subject.extent(item), this.matches ? 0.3 : 0.08);
    } else if (!this.matches) {
      this.select(undefined);
      this.remark = [`This graph has no ${subject.plural}.`];
    }
    this.view.refresh(false);
  }

  /** @param {string} query */
  search(query) {
    this.select(undefined);
    if (!query) return;
    [this.subject, this.matches] = [this.sites, this.sites.find(query)];
    if (!this.matches.length) this.remark = ["No name has “", named(query), "” in it."];
    const { labels, features } = this.sites.painter.scene.data;
    if (this.remark && !features.length && labels.every((label) => /^\d*$/.test(label))) this.remark.push(" This page has only numbers.");
    this.step(1);
  }

  /** @returns {number} That of the selection among what is stepped through, or −1. */
  position() {
    return this.selected?.subject === this.subject ? (this.matches ?? this.subject.items()).indexOf(this.selected.item) : -1;
  }

  /** @returns {Words} */
  hint() {
    const things = new Set(this.subjects.filter((it) => it.items().length).map((it) => it.one));
    const offer = things.size ? ` ${[...things].join(" or ")} to read about it.` : "";
    if (matchMedia("(pointer: coarse)").matches) return [`Drag to pan, pinch to zoom.${offer && ` Tap${offer}`}`];
    return [`Drag to pan, scroll to zoom.${offer && ` Point at or click${offer} N and P step through them.`}`];
  }

  /** @returns {void} */
  draw() {
    const { overlay, pause } = this.view;
    const context = /** @type {CanvasRenderingContext2D} */ (overlay.getContext("2d"));
    context.clearRect(0, 0, overlay.width, overlay.height);
    // While the picture slides, the vertices' pixels are out of date.
    if (pause) return;
    const things = [this.selected, this.pointer && this.at(this.pointer, 12)];
    const words = things.flatMap((thing) => (thing ? [thing.subject.explain(context, thing.item)] : [])).pop() ?? this.remark ?? this.hint();

    // A screen reader reads the caption out whenever it is replaced.
    const text = words.map((part) => (typeof part === "string" ? part : part.textContent)).join("");
    if (element("reason").textContent !== text) element("reason").replaceChildren(...words);
    const [position, count] = [this.position(), (this.matches ?? this.subject.items()).length];
    const place = position < 0 ? "" : `${position + 1} of ${count}${this.matches ? " found" : ""}`;
    if (element("position").textContent !== place) element("position").textContent = place;
    /** @type {HTMLSelectElement} */ (element("subject")).selectedIndex = this.subjects.indexOf(this.subject);
  }
}
