/* exported angleText, areaText, element, lengthText, named, rounded */

/**
 * A sentence, in parts. A name is an element, and so cannot reorder the words round it.
 * @typedef {(string | HTMLElement)[]} Words
 */

const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} name The user's own text, in any script.
 * @returns {HTMLElement}
 */
function named(name) {
  return Object.assign(document.createElement("bdi"), { textContent: name });
}

/**
 * @param {number} value
 * @param {number} digits
 * @returns {string}
 */
function rounded(value, digits) {
  return String(Number(value.toPrecision(digits)));
}

/**
 * @param {number} length
 * @param {string} unit
 * @param {number} digits
 * @returns {string}
 */
function lengthText(length, unit, digits = 6) {
  if (unit === "m" && length >= 1e3) return `${rounded(length / 1e3, digits)} km`;
  const number = rounded(length, digits);
  return unit === "°" ? number + unit : `${number} ${unit || (number === "1" ? "unit" : "units")}`;
}

/**
 * @param {number} area
 * @param {string} unit That of lengths.
 * @returns {string}
 */
function areaText(area, unit) {
  if (unit === "m" && area >= 1e6) return `${rounded(area / 1e6, 4)} km²`;
  return `${rounded(area, 4)} ${unit === "°" ? "square degrees" : unit ? `${unit}²` : "square units"}`;
}

/**
 * An angle, with as many digits as it takes not to seem to meet a bound that it misses.
 * @param {number} angle
 * @param {number} bound
 * @returns {string}
 */
function angleText(angle, bound) {
  let digits = 3;
  while (angle < bound && Number(angle.toPrecision(digits)) >= bound) digits++;
  return `${angle.toPrecision(digits)}°`;
}
