import type { Answer, OneToMany, PathTree } from "./answers.js";

export function treeOfAnswers(answers: readonly Answer[]): PathTree {
  const [parent, arc]: number[][] = [[], []];
  const ends = Int32Array.from(answers, (answer) => {
    if (answer.status !== "ok" || !answer.arcs) return -1;
    [answer.start, ...answer.arcs].forEach((step, i) => {
      parent.push(i === 0 ? -1 : arc.length - 1);
      arc.push(step);
    });
    return arc.length - 1;
  });
  return { parent: Int32Array.from(parent), arc: Int32Array.from(arc), ends };
}

/** Answers that were found one by one. */
export function ofAnswers(all: readonly Answer[][]): OneToMany {
  return {
    costs: Float64Array.from(all, ([best]) =>
      best.status === "ok" && typeof best.cost === "number" && !best.rank ? best.cost : NaN,
    ),
    answers: (i) => all[i],
    tree: () => treeOfAnswers(all.map(([best]) => best)),
  };
}
