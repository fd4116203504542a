import { Heap } from "../../digraph/queues.js";
import { withRoom } from "../../graph/arrays.js";
import { IN, OUT } from "../contraction-graph.js";
import type { Shortcuts } from "../contraction.js";
import type { ParetoGraph } from "./pareto-graph.js";
import { clearRow, FLOOR, isNoWorse, joinRows } from "./rows.js";

/** The integers of a path through the node. Those to one head form a list, which ends at 0. */
const TAIL = 0;
const HEAD = 1;
const FIRST = 2;
const SECOND = 3;
const HOPS = 4;
const NEXT = 5;
const SIZE = 6;
const BEATEN = -1;
const MAX_HOPS = 2 ** 20;

/** A path through a node becomes a shortcut unless a short search around the node finds one that is no worse in any way. */
export class ParetoShortcuts implements Shortcuts {
  count = 0;
  hops = 0;
  /** The paths through the node, numbered from 1. */
  private paths = new Int32Array(SIZE * 1024);
  private pathRows: Float64Array;
  private pathEnd = 1;
  private readonly firstPathTo: Int32Array;
  /** How many of those from the present tail are not yet beaten. */
  private open = 0;
  /** By column: what no path that starts with more can beat. */
  private readonly worst: Float64Array;
  /** The labels of a search, numbered from 1. Those at one node form a list. */
  private readonly labelRows: Float64Array;
  private readonly labelNode: Int32Array;
  private readonly nextLabel: Int32Array;
  private readonly firstLabelAt: Int32Array;
  private labelEnd = 1;
  private readonly queue = new Heap();

  constructor(
    private readonly graph: ParetoGraph,
    nodeCount: number,
    mostWitnessArcs: number,
  ) {
    const { width } = graph.shape;
    this.pathRows = new Float64Array(width * 1024);
    this.firstPathTo = new Int32Array(nodeCount);
    this.worst = new Float64Array(width);
    this.labelRows = new Float64Array(width * (mostWitnessArcs + 3));
    this.labelNode = new Int32Array(mostWitnessArcs + 3);
    this.nextLabel = new Int32Array(mostWitnessArcs + 3);
    this.firstLabelAt = new Int32Array(nodeCount);
  }

  mustStay(node: number): boolean {
    return this.graph.mustStay[node] === 1;
  }

  find(node: number, witnessArcs: number): void {
    const { span, other } = this.graph.lists;
    const [start, end] = [span[2 * (2 * node + IN)], span[2 * (2 * node + IN) + 1]];
    this.pathEnd = 1;
    this.count = this.hops = 0;
    for (let i = start; i < end; i++) {
      if (other.indexOf(other[i], start) < i) continue;
      const firstPath = this.pathEnd;
      this.open = 0;
      for (let j = i; j < end; j++) if (other[j] === other[i]) this.addPaths(node, j);
      this.boundBy(firstPath);
      this.search(other[i], node, witnessArcs);
      for (let at = SIZE * firstPath; at < SIZE * this.pathEnd; at += SIZE) {
        this.firstPathTo[this.paths[at + HEAD]] = 0;
        if (this.paths[at + TAIL] !== BEATEN) this.hops += this.paths[at + HOPS];
      }
      this.count += this.open;
    }
  }

  contract(node: number): void {
    const { graph, paths, pathRows } = this;
    graph.lists.remove(node);
    for (let path = 1, at = SIZE; path < this.pathEnd; path++, at += SIZE) {
      if (paths[at + TAIL] === BEATEN) continue;
      const row = graph.shape.width * path;
      graph.connect(
        paths[at + TAIL],
        paths[at + HEAD],
        pathRows,
        row,
        paths[at + FIRST],
        paths[at + SECOND],
        paths[at + HOPS],
      );
    }
  }

  /** Those that begin with this entry among the arcs into the node. */
  private addPaths(node: number, entry: number): void {
    const { shape, rows, lists } = this.graph;
    const { span, other, via, hops } = lists;
    const { width } = shape;
    const list = 2 * node + OUT;
    this.paths = withRoom(this.paths, SIZE * (this.pathEnd + lists.size(list)));
    this.pathRows = withRoom(this.pathRows, width * (this.pathEnd + lists.size(list)));
    const { paths, pathRows, firstPathTo } = this;
    lists.work += lists.size(list);
    for (let i = span[2 * list]; i < span[2 * list + 1]; i++) {
      const path = this.pathEnd;
      const head = other[i];
      joinRows(shape, rows, width * via[entry], rows, width * via[i], pathRows, width * path);
      let rival = firstPathTo[head];
      while (rival > 0 && !isNoWorse(width, pathRows, width * rival, pathRows, width * path))
        rival = paths[SIZE * rival + NEXT];
      if (rival > 0) continue;
      this.beatPathsTo(head, pathRows, width * path);
      paths[SIZE * path + TAIL] = other[entry];
      paths[SIZE * path + HEAD] = head;
      paths[SIZE * path + FIRST] = via[entry];
      paths[SIZE * path + SECOND] = via[i];
      paths[SIZE * path + HOPS] = Math.min(MAX_HOPS, hops[entry] + hops[i]);
      paths[SIZE * path + NEXT] = firstPathTo[head];
      firstPathTo[head] = this.pathEnd++;
      this.open++;
    }
  }

  private beatPathsTo(head: number, rows: Float64Array, at: number): void {
    const { paths, pathRows, firstPathTo } = this;
    const { width } = this.graph.shape;
    for (let path = firstPathTo[head], before = 0; path > 0; path = paths[SIZE * path + NEXT]) {
      if (!isNoWorse(width, rows, at, pathRows, width * path)) {
        before = path;
        continue;
      }
      if (before === 0) firstPathTo[head] = paths[SIZE * path + NEXT];
      else paths[SIZE * before + NEXT] = paths[SIZE * path + NEXT];
      paths[SIZE * path + TAIL] = BEATEN;
      this.open--;
    }
  }

  private boundBy(firstPath: number): void {
    const { paths, pathRows, worst } = this;
    const { rising, sums, hasGauge, width } = this.graph.shape;
    for (let k = 0; k < width; k++) {
      const mayFall = k >= rising && k < (hasGauge ? sums + FLOOR : sums);
      let most = mayFall ? Infinity : -Infinity;
      for (let path = firstPath; path < this.pathEnd; path++)
        if (paths[SIZE * path + TAIL] !== BEATEN && pathRows[width * path + k] > most)
          most = pathRows[width * path + k];
      worst[k] = most;
    }
  }

  private search(tail: number, avoided: number, witnessArcs: number): void {
    const { labelRows, labelNode, firstLabelAt, queue, worst, graph } = this;
    const { shape, rows, lists } = graph;
    const { span, other, via, weight } = lists;
    const { width } = shape;
    let left = witnessArcs;
    queue.clear();
    clearRow(shape, labelRows, width);
    this.keepLabel(tail);
    while (this.open > 0 && left > 0 && queue.size > 0) {
      const label = queue.pop();
      const list = 2 * labelNode[label] + OUT;
      const room = worst[0] - labelRows[width * label];
      for (let i = span[2 * list], end = span[2 * list + 1]; i < end && left > 0; i++, left--) {
        if (weight[i] > room || other[i] === avoided) continue;
        joinRows(shape, labelRows, width * label, rows, width * via[i], labelRows, width * this.labelEnd);
        if (isNoWorse(width, labelRows, width * this.labelEnd, worst, 0)) this.keepLabel(other[i]);
      }
    }
    lists.work += witnessArcs - left;
    for (let label = 1; label < this.labelEnd; label++) firstLabelAt[labelNode[label]] = 0;
    this.labelEnd = 1;
  }

  /** Takes the row at the end of the labels, unless one at the node is no worse. */
  private keepLabel(node: number): void {
    const { labelRows, nextLabel, firstLabelAt, labelEnd: label } = this;
    const { width } = this.graph.shape;
    for (let rival = firstLabelAt[node]; rival > 0; rival = nextLabel[rival])
      if (isNoWorse(width, labelRows, width * rival, labelRows, width * label)) return;
    this.labelNode[label] = node;
    nextLabel[label] = firstLabelAt[node];
    firstLabelAt[node] = this.labelEnd++;
    if (this.firstPathTo[node] > 0) this.beatPathsTo(node, labelRows, width * label);
    this.queue.push(labelRows[width * label], label);
  }
}
