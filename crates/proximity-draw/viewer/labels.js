/* exported drawLabels */

/** Names are drawn once each site in view has so many square pixels to itself. */
const ROOM_FOR_A_LABEL = 4000;
const LONGEST_LABEL = 32;

/**
 * Writes each site's name beside it, if there is room, and unless it would cover an earlier one.
 * @param {CanvasRenderingContext2D} context
 * @param {Painter} painter
 * @param {number[]} sites
 * @param {boolean} isOnPlates Whether each name hides what is beneath it. The first is then highlighted.
 * @returns {number[]} Those that got their names.
 */
function drawLabels(context, { scene, x, y }, sites, isOnPlates) {
  const { width, height } = context.canvas;
  const inView = sites.filter((site) => x[site] >= 0 && x[site] < width && y[site] >= 0 && y[site] < height);
  if (inView.length * ROOM_FOR_A_LABEL * devicePixelRatio ** 2 > width * height) return [];

  const [size, gap] = [12 * devicePixelRatio, 7 * devicePixelRatio];
  const { ink, paper, highlight } = palette();
  Object.assign(context, { font: `${size}px sans-serif`, textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { strokeStyle: css(paper, 0.85), lineWidth: size / 4 });
  /** @type {{left: number, right: number, level: number}[]} */
  const taken = [];
  return inView.filter((site) => {
    const letters = [...scene.name(site)];
    const text = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : letters.join("");
    const length = context.measureText(text).width;
    const left = x[site] + gap + length < width ? x[site] + gap : x[site] - gap - length;
    const box = { left, right: left + length, level: Math.max(size / 2, y[site] - gap) };
    if (taken.some((other) => other.left < box.right && box.left < other.right && Math.abs(other.level - box.level) < size)) return false;
    taken.push(box);
    // These marks let the name set its own direction.
    const [isolated, isFirst] = [`\u2068${text}\u2069`, isOnPlates && site === sites[0]];
    context.fillStyle = css(isFirst ? highlight : paper);
    if (isOnPlates) context.fillRect(left - size / 6, box.level - 0.6 * size, length + size / 3, 1.2 * size);
    else context.strokeText(isolated, left, box.level);
    context.fillStyle = css(isFirst ? LIGHT.ink : ink);
    context.fillText(isolated, left, box.level);
    return true;
  });
}
