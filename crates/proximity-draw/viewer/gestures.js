/* exported listenToKeys, listenToPointers */

/** A press that strays by fewer pixels than this is a click or a tap. */
const STEADY = 6;

/**
 * Dragging pans, a wheel or a pinch zooms, and a click or a tap selects.
 * @param {HTMLElement} stage
 * @param {Explorer} explorer
 */
function listenToPointers(stage, explorer) {
  const { view } = explorer;
  /** The pixel of each finger or button that is down. @type {Map<number, number[]>} */
  const held = new Map();
  /** Where a press began, while it may still be a click. @type {number[] | undefined} */
  let pressed;
  const gap = (/** @type {number[]} */ p, /** @type {number[]} */ q) => Math.hypot(p[0] - q[0], p[1] - q[1]);
  const pixelOf = (/** @type {MouseEvent} */ event) => {
    const { left, top } = stage.getBoundingClientRect();
    return [(event.clientX - left) * devicePixelRatio, (event.clientY - top) * devicePixelRatio];
  };

  stage.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    stage.setPointerCapture(event.pointerId);
    pressed = held.size ? undefined : pixelOf(event);
    held.set(event.pointerId, pixelOf(event));
  });
  stage.addEventListener("pointermove", (event) => {
    const [before, now] = [held.get(event.pointerId), pixelOf(event)];
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (pressed && gap(pressed, now) > STEADY * devicePixelRatio) pressed = undefined;
    if (before && !pressed) {
      if (other) view.move(other, other, (gap(now, other) || 1) / (gap(before, other) || 1));
      else view.move(before, now, 1);
      held.set(event.pointerId, now);
    }
    explorer.pointer = event.pointerType === "touch" || before ? undefined : now;
    view.refresh(false);
  });
  stage.addEventListener("pointerup", (event) => {
    if (pressed) explorer.select(explorer.at(pressed, event.pointerType === "touch" ? 24 : 12));
  });
  for (const ending of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"])) {
    stage.addEventListener(ending, (event) => {
      held.delete(event.pointerId);
      pressed = undefined;
    });
  }
  stage.addEventListener("pointerleave", () => {
    explorer.pointer = undefined;
    view.refresh(false);
  });
  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.move(pixelOf(event), pixelOf(event), Math.exp(-event.deltaY / (event.deltaMode ? 12 : 400)));
  }, { passive: false });
}

/**
 * Arrows and Enter act on the picture while it has the focus. The other keys act unless the search box or a menu that takes letters has it.
 * @param {HTMLElement} stage
 * @param {Explorer} explorer
 */
function listenToKeys(stage, explorer) {
  const { view } = explorer;
  const pan = (/** @type {number[]} */ by) => view.move(view.middle(), view.middle().map((c, axis) => c + 60 * devicePixelRatio * by[axis]), 1);
  /** @type {Map<string, () => void>} */
  const onStage = new Map([
    ["arrowleft", () => pan([1, 0])],
    ["arrowright", () => pan([-1, 0])],
    ["arrowup", () => pan([0, 1])],
    ["arrowdown", () => pan([0, -1])],
    ["enter", () => explorer.select(explorer.at(view.middle(), 60))],
  ]);
  /** @type {Map<string, () => void>} */
  const anywhere = new Map([
    ["+", () => view.zoom(1.4)],
    ["=", () => view.zoom(1.4)],
    ["-", () => view.zoom(1 / 1.4)],
    ["0", () => view.fit()],
    ["n", () => explorer.step(1)],
    ["p", () => explorer.step(-1)],
    ["escape", () => explorer.select(undefined)],
    ["/", () => element("search").focus()],
  ]);
  document.addEventListener("keydown", (event) => {
    const [key, isTyping] = [event.key.toLowerCase(), ["search", "kind", "colour"].some((id) => event.target === element(id))];
    const action = (event.target === stage ? onStage.get(key) : undefined) ?? anywhere.get(key);
    if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    explorer.pointer = undefined;
    action();
  });
}
