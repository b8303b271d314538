/* exported css, darkScheme, palette, rampColours, regionColours */

/** @typedef {number[]} Colour Red, green and blue. */

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

/** Its paper is that of the style sheet. */
const LIGHT = {
  paper: [255, 255, 255],
  ink: [34, 34, 34],
  added: [95, 147, 191],
  faint: [170, 198, 223],
  meshEdge: [88, 110, 132],
  wall: [115, 123, 133],
  essential: [165, 15, 21],
  link: [31, 104, 168],
  target: [194, 65, 12],
  reason: [8, 81, 156],
  highlight: [255, 215, 0],
};
/** @type {typeof LIGHT} */
const DARK = {
  paper: [21, 24, 28],
  ink: [228, 231, 235],
  added: [92, 141, 184],
  faint: [62, 92, 122],
  meshEdge: [140, 160, 182],
  wall: [160, 168, 178],
  essential: [255, 107, 99],
  link: [104, 176, 240],
  target: [255, 150, 70],
  reason: [130, 195, 255],
  highlight: [214, 170, 0],
};

/** None is red, which marks the poor triangles. The first six have the hues of the SVG's. */
const REGION_HUES = [
  [90, 155, 220], [240, 190, 40], [90, 185, 80], [150, 110, 215], [40, 190, 195], [140, 140, 140],
  [235, 140, 50], [215, 110, 200], [175, 200, 40], [60, 80, 220], [20, 130, 100], [150, 105, 60],
];
/** It darkens steadily, so it needs no sense of hue. */
const RAMP = [[252, 246, 190], [214, 236, 170], [160, 216, 172], [104, 192, 184], [72, 160, 196], [74, 120, 190], [92, 84, 166]];

const palette = () => (darkScheme.matches ? DARK : LIGHT);
const css = (/** @type {Colour} */ colour, opacity = 1) => `rgba(${colour},${opacity})`;

/**
 * @param {Colour[]} colours
 * @param {number} strength
 * @returns {Colour[]} As they would show through so much on the paper.
 */
function washed(colours, strength) {
  const { paper } = palette();
  return colours.map((colour) => colour.map((value, i) => Math.round(paper[i] + strength * (value - paper[i]))));
}

const regionColours = () => washed(REGION_HUES, 0.36);
const rampColours = () => washed(RAMP, darkScheme.matches ? 0.6 : 1);
