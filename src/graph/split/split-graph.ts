import { topologicalOrder } from "../adjacency.js";
import type { Graph, Part, VertexIds } from "../graph.js";
import type { WholeJunctions } from "../junctions.js";
import type { EdgePosition } from "../positions.js";
import type { Schema } from "../schema.js";
import { type Cuts, cutsAt } from "./cuts.js";
import { Patches, withGetters, type Write } from "./patches.js";
import { splitEdgeColumn, splitVertexColumn } from "./split-columns.js";
import { spareStates, SplitJunctions } from "./split-junctions.js";
import { ARCS_PER_POSITION, splitSchema } from "./split-schema.js";
import type { Workbench } from "./workbench.js";

const FEW_PARTS = 8;

type Entry = readonly [arc: number, tail: number];

/**
 * One thread's copy of a graph, which is really split at the positions of the present query. It copies only the arrays
 * that searches read, once, and after that a query changes only a few entries. Unused new vertices have no arcs.
 */
export class SplitGraph implements Workbench {
  readonly graph: Graph;
  readonly schema: Schema;
  readonly patches = new Patches();
  cuts: Cuts;
  parts: readonly Part[] = [];
  readonly givenNumbers: () => Int32Array;
  private readonly junctions?: SplitJunctions;
  private readonly heads: Int32Array;

  constructor(
    readonly whole: Graph,
    readonly capacity: number,
  ) {
    const automaton = whole.junctions as WholeJunctions | undefined;
    const junctionStateCount = automaton && automaton.vertexOf.length + spareStates(automaton, capacity);
    this.schema = { ...splitSchema(whole.schema, capacity), junctionStateCount };
    this.cuts = cutsAt(whole, []);
    this.junctions = automaton && new SplitJunctions(this, automaton);
    this.heads = this.byPart(whole.head, ({ head }) => head)();
    this.givenNumbers = this.byPart(whole.edgeNumber, (part) => whole.edgeNumber[part.whole]);
    const known = {
      schema: this.schema,
      head: this.heads,
      ids: this.ids(),
      edgeColumns: whole.edgeColumns.map((_, i) => splitEdgeColumn(this, i)),
      vertexColumns: whole.vertexColumns.map((_, i) => splitVertexColumn(this, i)),
      turnColumns: whole.turnColumns,
      junctions: this.junctions,
      split: this,
    };
    let order: Int32Array | undefined;
    this.graph = withGetters(known, {
      firstOut: this.firstOfNewVertices(whole.firstOut, "tail"),
      firstIn: this.firstOfNewVertices(whole.firstIn, "head"),
      inArc: this.incoming(whole.inArc, 0),
      tail: this.incoming(whole.tail, 1),
      edgeNumber: this.byPart(whole.edgeNumber, (part) => this.numberOf(part)),
      topologicalOrder: () => whole.topologicalOrder && (order ??= topologicalOrder(this.graph, this.graph)),
    });
  }

  get positions(): readonly EdgePosition[] {
    return this.cuts.positions;
  }

  /** The topological order is worked out only once, for the parts that there are when it is first read. */
  cut(positions: readonly EdgePosition[]): readonly number[] {
    this.cuts = cutsAt(this.whole, positions);
    this.parts = this.cuts.firstParts.concat(this.cuts.laterParts);
    this.junctions?.update();
    this.patches.refresh();
    return this.cuts.vertices;
  }

  isNew(vertex: number): boolean {
    return vertex >= this.whole.schema.vertexCount;
  }

  partOf(arc: number): Part | undefined {
    const { arcCount } = this.whole.schema;
    if (arc >= arcCount) return this.cuts.laterParts[arc - arcCount];
    const { firstParts } = this.cuts;
    // Looking through a few parts is quicker than a jump in memory.
    if (firstParts.length > FEW_PARTS && !this.isNew(this.heads[arc])) return undefined;
    for (let i = 0; i < firstParts.length; i++) if (firstParts[i].arc === arc) return firstParts[i];
    return undefined;
  }

  private byPart(array: Int32Array, value: (part: Part) => number): () => Int32Array {
    const patch = (write: Write): void => this.parts.forEach((part) => write(part.arc, value(part)));
    return this.patches.copyOf(() => array, ARCS_PER_POSITION * this.capacity, patch, array[0]);
  }

  /** Opposite parts share a number if their arcs do. */
  private numberOf(part: Part): number {
    const { edgeNumber, schema } = this.whole;
    const { opposite } = part;
    const isShared = opposite && opposite.arc < part.arc && edgeNumber[opposite.whole] === edgeNumber[part.whole];
    return schema.edgeCount + 1 + this.parts.indexOf(isShared ? opposite : part);
  }

  private firstOfNewVertices(first: Int32Array, end: "tail" | "head"): () => Int32Array {
    const { vertexCount, arcCount } = this.whole.schema;
    const patch = (write: Write): void => {
      for (let vertex = vertexCount, count = arcCount; vertex < this.schema.vertexCount; vertex++) {
        for (const part of this.parts) if (part[end] === vertex) count++;
        write(vertex + 1, count);
      }
    };
    return this.patches.copyOf(() => first, this.capacity, patch);
  }

  private incoming(array: Int32Array, field: 0 | 1): () => Int32Array {
    const { firstIn, inArc, tail, schema } = this.whole;
    const patch = (write: Write): void => {
      let spare = schema.arcCount;
      for (const vertex of new Set(this.parts.map(({ head }) => head).sort((a, b) => a - b))) {
        const entries = this.parts.flatMap((part): Entry[] => (part.head === vertex ? [[part.arc, part.tail]] : []));
        const isNew = this.isNew(vertex);
        for (let i = firstIn[vertex]; !isNew && i < firstIn[vertex + 1]; i++)
          if (!this.partOf(inArc[i])) entries.push([inArc[i], tail[i]]);
        entries.sort((a, b) => a[0] - b[0]);
        entries.forEach((entry, i) => write(isNew ? spare++ : firstIn[vertex] + i, entry[field]));
      }
    };
    return this.patches.copyOf(() => array, ARCS_PER_POSITION * this.capacity, patch);
  }

  /** No id that the user can write names a new vertex. */
  private ids(): VertexIds {
    const { ids, schema } = this.whole;
    const newId = (vertex: number): number | string =>
      schema.ids.type === "int" ? schema.ids.max + 1 + vertex - schema.vertexCount : "";
    return { id: (vertex) => (this.isNew(vertex) ? newId(vertex) : ids.id(vertex)), find: (id) => ids.find(id) };
  }
}
