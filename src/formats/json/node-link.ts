// Node-link JSON, as NetworkX and D3 write it. Only one node or link is an object at any time.
import type { Assembler } from "stream-json/core/assembler.js";
import type { Token } from "stream-json/core/parser.js";
import { OpqError, type Place } from "../../errors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import { addVertexRecord, type Fields } from "../../graph/records.js";
import type { Input } from "../../io/input.js";
import { finishGraph } from "../core/finish.js";
import { settleIds } from "../core/id-spellings.js";
import { EdgeRecords } from "./edge-records.js";
import { isRecord } from "./parse.js";
import { forEachToken } from "./tokens.js";
import { excerpt, type ReadOptions } from "../core/options.js";

export async function readNodeLink(input: Input, options: ReadOptions): Promise<Graph> {
  const { Assembler } = await import("stream-json/core/assembler.js");
  const reader = new NodeLinkReader(input.name, options, new Assembler());
  await forEachToken(input, (token, line) => reader.take(token, line));
  return reader.finish();
}

class NodeLinkReader {
  private line = 1;
  private readonly builder = new GraphBuilder();
  private readonly edges: EdgeRecords;
  private depth = 0;
  /** The top-level key in hand. A top-level list stands for `links`. */
  private key = "links";
  private list?: { readonly depth: number; readonly add: (record: Fields) => void };
  private recordLine = 1;
  private hasLinks = false;

  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
    private readonly assembler: Assembler,
  ) {
    this.builder.edges.file = this.builder.vertices.file = file;
    this.builder.undirected = options.undirected ?? false;
    this.edges = new EdgeRecords(this.builder, options);
  }

  take(token: Token, line: number): void {
    this.line = line;
    const closes = token.name === "endObject" || token.name === "endArray";
    if (closes) this.depth--;
    if (this.list && this.depth >= this.list.depth) this.takeInList(token);
    else if (closes) this.endList();
    else if (this.depth === 1 && token.name === "keyValue") this.key = token.value;
    else if (this.depth <= 1) this.takeTopValue(token);
    if (token.name === "startObject" || token.name === "startArray") this.depth++;
  }

  finish(): Graph {
    const place = { file: this.file };
    if (!this.hasLinks) throw new OpqError('found no list of "links" or "edges", expected node-link JSON', place);
    settleIds(this.builder, this.options);
    const stranger = this.builder.vertices.count > 0 ? this.builder.unlistedVertex() : undefined;
    if (stranger === undefined) return finishGraph(this.builder.parts(), this.options, this.file, this.edges.endKeys);
    throw new OpqError(`found a link to ${excerpt(stranger)}, expected the "id" of one of the "nodes"`, place);
  }

  private get place(): Place {
    return { file: this.file, line: this.line };
  }

  private endList(): void {
    this.list = undefined;
    this.edges.flush();
  }

  private takeTopValue({ name }: Token): void {
    if (this.key === "directed") {
      if (name === "falseValue") this.builder.undirected = true;
      else if (name !== "trueValue") throw new OpqError('expected true or false for "directed"', this.place);
    }
    if (name !== "startArray") return;
    const depth = this.depth + 1;
    if (this.key === "nodes") this.list = { depth, add: (node) => this.addNode(node) };
    if (this.key !== "links" && this.key !== "edges") return;
    if (this.builder.edges.count > 0) throw new OpqError('found a second list of "links" or "edges"', this.place);
    this.hasLinks = true;
    this.list = { depth, add: (link) => this.edges.add(link, this.recordLine) };
  }

  private takeInList(token: Token): void {
    const { assembler } = this;
    if (assembler.depth === 0) this.recordLine = this.line;
    assembler.consume(token);
    if (assembler.depth > 0) return;
    const value = assembler.current;
    if (isRecord(value)) return this.list!.add(value);
    throw new OpqError(`found ${excerpt(JSON.stringify(value))} in "${this.key}", expected an object`, this.place);
  }

  /** Links name a node that has no id by its position. */
  private addNode(node: Fields): void {
    const record = Object.hasOwn(node, "id") ? node : { ...node, id: this.builder.vertices.count };
    addVertexRecord(this.builder, record, "id", this.recordLine);
  }
}
