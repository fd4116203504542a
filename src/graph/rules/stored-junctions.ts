// Making the automaton takes a pass over the graph, so an index keeps its tables.
import type { Section } from "../container.js";
import type { Graph } from "../graph.js";
import { FORBIDDEN, type JunctionRules, stateAfter, UNHINDERED, type WholeJunctions } from "../junctions.js";
import { haveIntegers } from "../soundness.js";
import { twinOf } from "../streets.js";
import { turnRows } from "../turns.js";
import { type JunctionAutomaton, Phase } from "./automaton.js";
import { TRIE_ROOT } from "./ban-trie.js";

const BY_STATE = ["vertexOf", "nodeOf", "phaseOf", "byVertex"] as const;
const NAMES = ["heading", "rows", "next", ...BY_STATE] as const;

type Tables = Record<(typeof NAMES)[number], Int32Array>;

function codesOf({ bannedColumn = -1, uTurns, bannedPaths, noThrough }: JunctionRules): number[] {
  return [bannedColumn, +uTurns, +bannedPaths, +noThrough];
}

export function junctionSections(automaton: JunctionAutomaton): Record<string, Section> {
  const { rules, mostStates, vertexOf, rows, next, nodeOf, phaseOf } = automaton;
  const tables: Tables = {
    heading: Int32Array.of(...codesOf(rules), mostStates),
    ...{ rows, next, vertexOf, nodeOf: Int32Array.from(nodeOf), phaseOf: Int32Array.from(phaseOf) },
    byVertex: vertexOf.map((_, state) => state).sort((a, b) => vertexOf[a] - vertexOf[b] || b - a),
  };
  return Object.fromEntries(NAMES.map((name) => [`junctions.${name}`, tables[name]]));
}

/** Undefined unless the sections hold an automaton for these rules. */
export function storedJunctions(
  graph: Graph,
  rules: JunctionRules,
  sections: Readonly<Record<string, Section>>,
): WholeJunctions | undefined {
  const tables = Object.fromEntries(NAMES.map((name) => [name, sections[`junctions.${name}`]])) as Tables;
  const codes = codesOf(rules);
  const fits =
    NAMES.every((name) => tables[name] instanceof Int32Array) &&
    haveIntegers(tables, codes.length + 1, ["heading"]) &&
    haveIntegers(tables, tables.rows.length - 1, BY_STATE) &&
    codes.every((code, i) => tables.heading[i] === code);
  return fits ? new StoredJunctions(graph, rules, tables) : undefined;
}

class StoredJunctions implements WholeJunctions {
  readonly vertexOf: Int32Array;
  readonly rows: Int32Array;
  readonly next: Int32Array;
  readonly mostStates: number;
  private readonly rowOfTurn?: ReturnType<typeof turnRows>;

  constructor(
    private readonly graph: Graph,
    readonly rules: JunctionRules,
    private readonly tables: Tables,
  ) {
    ({ vertexOf: this.vertexOf, rows: this.rows, next: this.next } = tables);
    this.mostStates = tables.heading.at(-1) as number;
    this.rowOfTurn = rules.uTurns ? turnRows(graph) : undefined;
  }

  statesAt(vertex: number): readonly number[] {
    const { byVertex, vertexOf } = this.tables;
    let low = 0;
    for (let end = byVertex.length; low < end;) {
      const middle = (low + end) >>> 1;
      if (vertexOf[byVertex[middle]] < vertex) low = middle + 1;
      else end = middle;
    }
    const states: number[] = [];
    while (low < byVertex.length && vertexOf[byVertex[low]] === vertex) states.push(byVertex[low++]);
    return states;
  }

  uTurnAfter(arc: number): number {
    const { rowOfTurn, graph } = this;
    const twin = rowOfTurn ? twinOf(graph, arc) : -1;
    return twin >= 0 && rowOfTurn?.(arc, twin) === graph.schema.uTurnRow ? twin : -1;
  }

  afterTurningBack(arc: number, state: number, twin: number): number {
    const { nodeOf, phaseOf } = this.tables;
    const phase = !this.isForAccess(arc) ? Phase.OUTSIDE : state === UNHINDERED ? Phase.FREE : phaseOf[state];
    const ifFree = stateAfter(this, UNHINDERED, twin);
    if (phase === Phase.FREE) return ifFree;
    if (!this.isForAccess(twin)) return phase === Phase.BOUND ? FORBIDDEN : ifFree;
    const node = ifFree === UNHINDERED ? TRIE_ROOT : nodeOf[ifFree];
    const isBound = (each: number): boolean => nodeOf[each] === node && phaseOf[each] === Phase.BOUND;
    return this.statesAt(this.graph.head[twin]).find(isBound) as number;
  }

  private isForAccess(arc: number): boolean {
    const { edgeColumns, schema } = this.graph;
    return this.rules.noThrough && edgeColumns[schema.accessColumn!].values[arc] === 1;
  }
}
