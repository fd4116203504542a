import type { GraphBuilder } from "../../graph/builder.js";
import { addEdgeRecord, idText, type Fields } from "../../graph/records.js";
import type { LoadOptions } from "../core/options.js";
import { chooseEnds } from "../tables/ends.js";
import { findEnds, findName } from "../core/header.js";

const SAMPLE_RECORDS = 1000;

/** Adds objects as edges. The first one's keys hold the ends; where those must be guessed, the first values help. */
export class EdgeRecords {
  endKeys?: string[];
  private readonly waiting: [Fields, number][] = [];

  constructor(
    private readonly builder: GraphBuilder,
    private readonly options: LoadOptions,
  ) {}

  add(edge: Fields, line: number): void {
    if (this.endKeys) return addEdgeRecord(this.builder, edge, this.endKeys, line);
    if (this.waiting.push([edge, line]) === SAMPLE_RECORDS || findEnds(Object.keys(edge))) this.flush();
  }

  /** Adds those that still wait. */
  flush(): void {
    const { builder, options, waiting } = this;
    if (waiting.length === 0) return;
    const [[first, line]] = waiting;
    const keys = Object.keys(first);
    const rows = waiting.map(([edge]) => keys.map((key) => idText(edge[key]) ?? ""));
    this.endKeys = chooseEnds(keys, rows, options, { file: builder.edges.file, line }).map((at) => keys[at]);
    builder.keepsIdSpellings ||= this.endKeys.some((key) => findName(options.textColumns ?? [], key) >= 0);
    for (const record of waiting.splice(0)) this.add(...record);
  }
}
