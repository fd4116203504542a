// A small one-way street grid, with the values that trouble readers: a round id, gaps, commas and quotes.
const SIDE = 5;
const NAMES = ["High St", "Mill Lane, east", 'The "Loop"', "St John's", null, "Große Straße"];

const cells = Array.from({ length: SIDE * SIDE }, (_, cell) => cell);
/** R prints the last id as 1e+05. */
const idOf = (cell) => 100_000 - cells.length + 1 + cell;
const neighbours = (cell) =>
  [cell % SIDE > 0 && cell - 1, cell % SIDE < SIDE - 1 && cell + 1, cell - SIDE, cell + SIDE].filter(
    (other) => other !== false && other in cells,
  );

export const graph = {
  vertices: cells.map((cell) => ({
    id: idOf(cell),
    lon: (1000 + (cell % SIDE)) / 100,
    lat: (5000 + Math.floor(cell / SIDE)) / 100,
    zone: `z${cell}`,
  })),
  edges: cells
    .flatMap((cell) => neighbours(cell).map((other) => [cell, other]))
    .map(([from, to], i) => ({
      source: idOf(from),
      target: idOf(to),
      weight: 1 + ((i * i + 7 * i) % 23),
      name: NAMES[i % NAMES.length],
      capacity: i % 7 === 0 ? null : i / 4,
    })),
  /** An edge that some files add with an infinite weight. */
  closed: { source: idOf(0), target: idOf(cells.length - 1) },
  queries: cells.map((cell) => ({ from: idOf(cell), to: idOf((24 + 7 * cell) % cells.length) })),
};
