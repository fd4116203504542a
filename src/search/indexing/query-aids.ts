// What one query would otherwise work out by a pass over the graph. An index keeps it, for reading on demand.
import { coordinatesOf } from "../../graph/geometry.js";
import type { Graph } from "../../graph/graph.js";
import type { JunctionAutomaton } from "../../graph/rules/automaton.js";
import { junctionSections } from "../../graph/rules/stored-junctions.js";
import { snapsToEdges } from "../../graph/segment-index.js";
import type { Index } from "../../hierarchy/index-file.js";
import { adoptVertexTree, vertexTreeOf } from "../../places/nearest-vertex.js";
import type { Plan } from "../../plan/plan.js";
import { withJunctions } from "../rules/with-junctions.js";

export function withQueryAids(index: Index, graph: Graph, plan: Plan): Index {
  if (index.key === "") return index;
  const bare = { ...index, aids: undefined };
  const junctions = withJunctions(graph, plan, bare, true).graph.junctions as JunctionAutomaton | undefined;
  const snapsToVertices = coordinatesOf(graph) && !snapsToEdges(graph);
  const aids = {
    ...index.aids,
    ...(junctions && junctionSections(junctions)),
    ...(snapsToVertices && { vertexTree: vertexTreeOf(graph) }),
  };
  return { ...index, aids };
}

/** Lets positions go to this graph's vertices through the index. Both must be read on demand. */
export function snapThrough({ aids, graph: fingerprint }: Index, graph: Graph): void {
  const tree = aids?.vertexTree;
  if (tree instanceof Uint32Array && fingerprint === graph.schema.fingerprint) adoptVertexTree(graph, tree);
}
