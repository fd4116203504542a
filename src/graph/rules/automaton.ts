import type { Column, Graph } from "../graph.js";
import { FORBIDDEN, type JunctionRules, UNHINDERED, type WholeJunctions } from "../junctions.js";
import { tailOf } from "../lookup.js";
import { twinOf } from "../streets.js";
import { turnRows } from "../turns.js";
import { BANNED_NODE, BanTrie, TRIE_ROOT } from "./ban-trie.js";

/**
 * Where a path stands with streets for access only. It is `FREE` in the stretch that holds its start, and wherever no
 * such street leaves. It is `BOUND` in any other stretch, where it must end.
 */
export const Phase = { FREE: 0, OUTSIDE: 1, BOUND: 2 } as const;

/** In the table of U-turns, which holds each arc plus two. */
const UNKNOWN = 0;

function trieOf(graph: Graph, { bannedColumn, bannedPaths }: JunctionRules, remembered: Iterable<number>): BanTrie {
  const trie = new BanTrie(graph.schema.arcCount);
  if (bannedColumn !== undefined) {
    const { first, next, row } = graph.turns!;
    const { values } = graph.turnColumns![bannedColumn];
    for (let arc = 0, i = 0; i < next.length; i++) {
      while (first[arc + 1] <= i) arc++;
      if (values[row[i]] === 1) trie.add([arc, next[i]], true);
    }
  }
  const { first, arcs } = (bannedPaths && graph.bannedPaths) || {};
  if (first && arcs) for (let i = 1; i < first.length; i++) trie.add(arcs.subarray(first[i - 1], first[i]), true);
  for (const arc of remembered) trie.add([arc], false);
  return trie;
}

/** Stored indexes number their nodes by these states, so the order in which they are met must never change. */
export class JunctionAutomaton implements WholeJunctions {
  readonly vertexOf: Int32Array;
  readonly rows: Int32Array;
  readonly next: Int32Array;
  readonly trie: BanTrie;
  /** By state: its node in the trie, and its phase. */
  readonly nodeOf: number[] = [];
  readonly phaseOf: number[] = [];
  mostStates = 0;
  private readonly vertices: number[] = [];
  /** The states of a vertex form a list. This holds the last of each plus one, so that fresh memory needs no filling. */
  private readonly lastState: Int32Array;
  private readonly earlierState: number[] = [];
  /** By vertex: 1 if a street for access only leaves it. */
  private readonly isGate: Uint8Array;
  private readonly access?: Column["values"];
  private readonly uTurns: Int32Array;
  private readonly rowOfTurn?: ReturnType<typeof turnRows>;

  /** After each of the `remembered` arcs, it forbids a U-turn in mid-street. It takes over what `earlier` knows of those. */
  constructor(
    private readonly graph: Graph,
    readonly rules: JunctionRules,
    readonly remembered: Int32Array = new Int32Array(0),
    earlier?: JunctionAutomaton,
  ) {
    const { firstOut, schema } = graph;
    this.access = rules.noThrough ? graph.edgeColumns[schema.accessColumn!].values : undefined;
    this.rowOfTurn = rules.uTurns ? turnRows(graph) : undefined;
    this.uTurns = earlier?.uTurns ?? new Int32Array(rules.uTurns ? schema.arcCount : 0);
    this.trie = trieOf(graph, rules, remembered);
    this.lastState = new Int32Array(schema.vertexCount);
    this.isGate = new Uint8Array(schema.vertexCount);
    const firstArcs = this.trie.firstArcs().concat(this.arcsToGates());
    const firstStates = firstArcs.map((arc) => this.after(TRIE_ROOT, Phase.FREE, arc));
    const [rows, next]: number[][] = [[0], []];
    for (let state = 0; state < this.vertices.length; state++) {
      const vertex = this.vertices[state];
      rows.push(next.length - firstOut[vertex]);
      for (let arc = firstOut[vertex]; arc < firstOut[vertex + 1]; arc++)
        next.push(this.after(this.nodeOf[state], this.phaseOf[state], arc));
    }
    // The row of unhindered paths comes last, so that more arcs can be added to it.
    rows[0] = next.length;
    this.next = new Int32Array(next.length + schema.arcCount).fill(UNHINDERED, next.length);
    this.next.set(next);
    firstArcs.forEach((arc, i) => (this.next[next.length + arc] = firstStates[i]));
    this.rows = Int32Array.from(rows);
    this.vertexOf = Int32Array.from(this.vertices);
  }

  statesAt(vertex: number): readonly number[] {
    const states: number[] = [];
    for (let state = this.lastState[vertex] - 1; state >= 0; state = this.earlierState[state]) states.push(state);
    return states;
  }

  uTurnAfter(arc: number): number {
    const { uTurns, rowOfTurn, graph } = this;
    if (!rowOfTurn) return -1;
    if (uTurns[arc] === UNKNOWN) {
      const twin = twinOf(graph, arc);
      uTurns[arc] = (twin >= 0 && rowOfTurn(arc, twin) === graph.schema.uTurnRow ? twin : -1) + 2;
    }
    return uTurns[arc] - 2;
  }

  isForAccess(arc: number): boolean {
    return this.access?.[arc] === 1;
  }

  afterTurningBack(arc: number, state: number, twin: number): number {
    const phase = !this.isForAccess(arc) ? Phase.OUTSIDE : state === UNHINDERED ? Phase.FREE : this.phaseOf[state];
    return this.after(TRIE_ROOT, phase, twin);
  }

  /** Marks the gates. */
  private arcsToGates(): number[] {
    const { access, graph, isGate } = this;
    const [inside, arcs]: number[][] = [[], []];
    for (let arc = access?.indexOf(1) ?? -1; access && arc >= 0; arc = access.indexOf(1, arc + 1)) {
      const gate = tailOf(graph, arc);
      if (!isGate[gate]) for (let i = graph.firstIn[gate]; i < graph.firstIn[gate + 1]; i++) arcs.push(graph.inArc[i]);
      isGate[gate] = 1;
      inside.push(arc);
    }
    // A path that turns back within an edge may need these states.
    if (!this.rules.uTurns) for (const arc of inside) this.after(TRIE_ROOT, Phase.OUTSIDE, arc);
    return arcs;
  }

  private after(node: number, phase: number, arc: number): number {
    const vertex = this.graph.head[arc];
    const next = this.trie.follow(node, arc);
    const { firstOut } = this.graph;
    const last = this.trie.lastArc[node];
    const leadsBack = last >= firstOut[vertex] && last < firstOut[vertex + 1];
    if (next === BANNED_NODE || (leadsBack && this.uTurnAfter(last) === arc)) return FORBIDDEN;
    if (this.isForAccess(arc)) return this.stateOf(vertex, next, phase === Phase.FREE ? phase : Phase.BOUND);
    if (phase === Phase.BOUND) return FORBIDDEN;
    return this.stateOf(vertex, next, this.isGate[vertex] ? Phase.OUTSIDE : Phase.FREE);
  }

  private stateOf(vertex: number, node: number, phase: number): number {
    if (node === TRIE_ROOT && phase === Phase.FREE) return UNHINDERED;
    let count = 1;
    for (let known = this.lastState[vertex] - 1; known >= 0; known = this.earlierState[known], count++)
      if (this.nodeOf[known] === node && this.phaseOf[known] === phase) return known;
    const state = this.vertices.push(vertex) - 1;
    this.nodeOf.push(node);
    this.phaseOf.push(phase);
    this.earlierState.push(this.lastState[vertex] - 1);
    this.lastState[vertex] = state + 1;
    this.mostStates = Math.max(this.mostStates, count);
    return state;
  }
}
