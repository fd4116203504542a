import { firstLength, withRoom } from "../../../../graph/arrays.js";

/** A number for each node in each stage, which is the set of stops still due. All are 0 at first. */
export class StageTable {
  private readonly stages: Int32Array[];
  /** The nodes and stages that are set, in turn. */
  private written: Int32Array;
  private length = 0;

  constructor(private readonly nodeCount: number) {
    this.written = new Int32Array(2 * firstLength(nodeCount));
    this.stages = [new Int32Array(nodeCount)];
  }

  get(node: number, pending: number): number {
    return (pending < this.stages.length ? this.stages[pending] : this.addStages(pending))[node];
  }

  /** Call `get` first. */
  set(node: number, pending: number, value: number): void {
    if (this.length === this.written.length) this.written = withRoom(this.written, this.length + 2);
    this.written[this.length++] = node;
    this.written[this.length++] = pending;
    this.stages[pending][node] = value;
  }

  clear(): void {
    const { stages, written, length } = this;
    for (let i = 0; i < length; i += 2) stages[written[i + 1]][written[i]] = 0;
    this.length = 0;
  }

  /** Pages that are never written cost nothing. */
  private addStages(last: number): Int32Array {
    while (this.stages.length <= last) this.stages.push(new Int32Array(this.nodeCount));
    return this.stages[last];
  }
}
