import type { Query } from "../core/answers.js";

/** Remembers what was prepared for a list of targets, since a matrix asks for the same list from every source. */
export class Selection {
  private last?: { owner: object; parameters: Query["parameters"]; targets: Buffer; value: Int32Array };

  of(owner: object, { parameters }: Query, targets: Int32Array, prepare: () => Int32Array): Int32Array {
    const bytes = Buffer.from(targets.buffer, targets.byteOffset, targets.byteLength);
    const { last } = this;
    const isSame = last?.owner === owner && last.parameters.every((value, i) => value === parameters[i]);
    if (isSame && last.targets.equals(bytes)) return last.value;
    this.last = undefined;
    this.last = { owner, parameters: [...parameters], targets: Buffer.from(bytes), value: prepare() };
    return this.last.value;
  }
}
