/** A function that gives whole numbers from 1 to `most`: the same ones for the same seed. */
export function seededRandom(seed) {
  let state = Math.ceil(seed) || 1;
  return (most) => {
    state = (state * 48_271) % 2_147_483_647;
    return (state % most) + 1;
  };
}
