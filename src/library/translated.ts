// Objects that give messages long after the call that made them.
import type { Input } from "../io/input.js";
import type { Solver } from "../search/core/answers.js";
import type { Translator } from "./translator.js";

export function translatedSolver(solver: Solver, translator: Translator): Solver {
  return {
    solve: (query) => translator.answers(solver.solve(query)),
    solveFrom(query, targets) {
      const many = solver.solveFrom(query, targets);
      return { costs: many.costs, answers: (i) => translator.answers(many.answers(i)), tree: () => many.tree() };
    },
    get stats() {
      return solver.stats;
    },
  };
}

/** Changes the input in place, since readers know an open input by its class. */
export function translatedInput(input: Input, translator: Translator): Input {
  const { peek, chunks, readInto } = Object.getPrototypeOf(input) as Input;
  input.peek = (enough) => translator.guard(() => peek.call(input, enough));
  input.chunks = (options) => translator.stream(chunks.call(input, options));
  input.readInto = (target) => translator.guard(() => readInto.call(input, target));
  return input;
}
