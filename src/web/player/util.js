// Small things that several modules need.

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 * @returns {number}
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/**
 * What the map has for the key, made first if it has nothing.
 * @template K, V
 * @param {Map<K, V>} map
 * @param {K} key
 * @param {() => V} make
 * @returns {V}
 */
export function cached(map, key, make) {
  if (!map.has(key)) {
    map.set(key, make());
  }
  return /** @type {V} */ (map.get(key));
}
