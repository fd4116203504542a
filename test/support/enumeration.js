// Lists walks one by one, for the goals that tell apart paths of one cost.
import fc from "fast-check";
import { evaluate } from "./brute-force.js";
import { Draft } from "./draft.js";
import { tapes } from "./runs.js";
import { binary, term } from "./terms.js";
import { questionIn, questions } from "./worlds.js";

const MAX_WALKS = 600;
const LONGEST_WALK = 30;

export const keyOf = (start, steps) => `${start}: ${steps.map(({ number }) => number)}`;

function obeys(mode, start, steps) {
  const items = steps.map(({ number, target }) => (mode === "trail" ? number : target));
  if (mode === "simple") items.push(start);
  return !mode || new Set(items).size === items.length;
}

/** The walks with the fewest edges. */
export function enumerate({ world, spec, question, mode }) {
  const starts = question.from === null || spec.ownsFrom ? [...world.vertices.keys()] : [question.from];
  const walks = starts.map((start) => ({ start, end: start, steps: [] }));
  for (const { start, end, steps } of walks) {
    if (walks.length > MAX_WALKS || steps.length === LONGEST_WALK) break;
    for (const step of world.steps[end])
      if (obeys(mode, start, [...steps, step])) walks.push({ start, end: step.target, steps: [...steps, step] });
  }
  return walks;
}

export function walkOf({ world }, graph, answer) {
  const start = world.vertices.findIndex(({ id }) => id === graph.ids.id(answer.start));
  let end = start;
  const steps = answer.arcs.map((arc) => {
    const step = world.steps[end].find(({ number }) => number === graph.edgeNumber[arc]);
    end = step.target;
    return step;
  });
  return { start, end, steps };
}

/** Undefined for a walk that does not answer the query. */
export function costOf({ world, spec, question, mode }, to, { start, end, steps }) {
  if (to !== null && !spec.ownsTo && end !== to) return undefined;
  if (question.from !== null && !spec.ownsFrom && start !== question.from) return undefined;
  const { feasible, cost } = evaluate(world, spec, { ...question.parameters, from: question.from, to }, start, steps);
  if (mode === "cycle" && steps.at(-1)?.target !== start) return undefined;
  return feasible && obeys(mode, start, steps) ? cost : undefined;
}

export function scenariosOf(family, mode, size) {
  return fc.tuple(size.worlds, tapes, questions).map(([world, tape, choice]) => {
    const draft = new Draft(tape, world);
    const { objective, scale, condition } = family(draft);
    const rule = mode && term([], () => `${mode}(x)`, () => true); // prettier-ignore
    const spec = draft.finish({
      objective,
      scale,
      condition: rule && condition ? binary(rule, "&&", condition) : rule || condition,
    });
    const question = questionIn(world, spec, choice);
    const shown = () => `${spec.text}\n${JSON.stringify({ ...world, steps: undefined })}\n${fc.stringify(question)}`;
    return { world, spec, question, mode, [fc.toStringMethod]: shown };
  });
}
