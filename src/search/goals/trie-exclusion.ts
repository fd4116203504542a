// Ranks paths under any spec. It lowers the condition "not one of the paths listed so far" to a function over paths.
import type { GoalStep } from "../../plan/strategy/strategy.js";
import { and, call, EDGE, int, node, not, parameter, VERTEX } from "../../spec/core/build.js";
import { type Expr, MAX_TRIE_NODE, type Program } from "../../spec/core/core.js";
import type { SearchContext } from "../core/context.js";
import { type Engine, type Fallbacks, settled, type SolverFor } from "../core/engine.js";
import { type Found, lasting, type Walk, walkOf } from "../core/found.js";
import { QueryFault, STEPS_OF_SHORT_SEARCH } from "../core/limits.js";

/** Where all paths are that have left the trie. They compete with each other as usual. */
const OUTSIDE = 0;
const ROOT = 1;
const BYTES_PER_NODE = 32;

/** Paths, spelled as a vertex and then arcs. As a set, it holds the nodes at which one ends. */
export class PathTrie extends Set<number> {
  private readonly starts = new Map<number, number>();
  private readonly label = [0, 0];
  private readonly child = [OUTSIDE, OUTSIDE];
  private readonly sibling = [OUTSIDE, OUTSIDE];

  get bytes(): number {
    return this.label.length * BYTES_PER_NODE;
  }

  /** Kernels call this for the operation `follow`. */
  follow(from: number, label: number): number {
    if (from === ROOT) return this.starts.get(label) ?? OUTSIDE;
    let next = this.child[from];
    while (next !== OUTSIDE && this.label[next] !== label) next = this.sibling[next];
    return next;
  }

  insert({ start, arcs }: Walk): void {
    const labels = [start, ...arcs];
    this.add(labels.reduce((at, label) => this.follow(at, label) || this.branch(at, label), ROOT));
  }

  private branch(from: number, label: number): number {
    const next = this.label.push(label) - 1;
    if (next > MAX_TRIE_NODE) throw new QueryFault("limit", "the paths have too many edges in all; ask for fewer");
    this.child.push(OUTSIDE);
    this.sibling.push(this.child[from]);
    this.child[from] = next;
    if (from === ROOT) this.starts.set(label, next);
    return next;
  }
}

/** The program without the paths of a `PathTrie`, which is its last parameter. */
export function unlisted(program: Program): Program {
  // As a set it is opaque to the planner, so one kernel serves for every trie.
  const declared = { name: "@listed", type: "edges" } as const;
  const trie = parameter(declared.name, declared.type);
  const follow = (from: Expr, label: Expr): Expr => node("follow", "int", [trie, from, label]);
  const place = { name: "@place", label: "the place among the paths listed", type: "int" } as const;
  const [base, step] = [follow(int(ROOT), VERTEX), follow(call(place), node("arc", "int", [EDGE]))];
  return {
    ...program,
    parameters: [...program.parameters, declared],
    functions: [...program.functions, { ...place, base, step }],
    constraint: and(program.constraint, not(node("in", "bool", [call(place), trie]))),
  };
}

export function walkToExclude(found: Found): Walk {
  const walk = walkOf(found);
  if (!walk) throw new QueryFault("limit", "the last path is too long to tell others from it");
  return walk;
}

/** The next path is the best of those that have not been listed. */
export function trieExclusion(context: SearchContext, step: GoalStep, first: Fallbacks, solverFor: SolverFor): Engine {
  const others = solverFor(step.cases.map(unlisted));
  return {
    *findRanked(task) {
      const trie = new PathTrie();
      let arcs = 0;
      for (let next = settled(first.findBest(task)); next; next = others(task, [trie])) {
        const found = lasting(next);
        yield found;
        const walk = walkToExclude(found);
        trie.insert(walk);
        arcs += walk.arcs.length;
        context.limits.check(trie.bytes + 8 * arcs, STEPS_OF_SHORT_SEARCH);
      }
    },
  };
}
