// GraphML. The parser knows only XML's own five entities, and never reads a DTD.
import { OpqError, type Place } from "../errors.js";
import type { Graph } from "../graph/graph.js";
import type { Input } from "../io/input.js";
import { xmlChunks } from "../io/lines.js";
import { GraphmlGraph, type Cells, type Key } from "./graphml-graph.js";
import { ParserLimits } from "./core/limits.js";
import { amountOf } from "./core/numerals.js";
import { excerpt, type ReadOptions } from "./core/options.js";

type Attributes = Readonly<Record<string, string | undefined>>;

const TRUTH = /^(?:(true|1)|false|0)$/i;
const NUMBER_TYPES = new Set(["int", "integer", "long", "float", "double"]);
const REFUSED = new Map([
  ["hyperedge", "found a hyperedge, expected edges with two ends"],
  ["locator", "found a locator, expected the graph itself; other files are not followed"],
]);

export async function readGraphml(input: Input, options: ReadOptions): Promise<Graph> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser();
  const place = (): Place => ({ file: input.name, line: parser.line });
  const reader = new GraphmlReader(new GraphmlGraph(input.name, options), options.undirected ?? false, place);
  const limits = new ParserLimits(place);
  parser.on("opentag", ({ name, attributes }) => {
    limits.gave(1);
    reader.open(name.slice(name.indexOf(":") + 1), attributes);
  });
  parser.on("closetag", () => {
    limits.gave(-1);
    reader.close();
  });
  parser.on("text", (text) => reader.addText(text));
  parser.on("cdata", (text) => reader.addText(text));
  parser.on("error", ({ message }) => {
    throw new OpqError(`the XML is malformed or cut short: ${message.replace(/^\d+:\d+: /, "")}`, place());
  });
  for await (const text of xmlChunks(input)) {
    limits.willRead(text);
    parser.write(text);
  }
  parser.close();
  return reader.finish();
}

class GraphmlReader {
  private readonly keys = new Map<string, Key>();
  /** What to do at the end of each open element. */
  private readonly endings: ((() => void) | undefined)[] = [];
  private key?: Key;
  private cells?: Cells;
  private value?: { text: string; hasMarkup: boolean };
  private isDirected?: boolean;

  constructor(
    private readonly graph: GraphmlGraph,
    private readonly undirected: boolean,
    private readonly place: () => Place,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (this.endings.length === 0 && name !== "graphml") this.fail(`found <${name}>, expected <graphml>`);
    if (this.value) this.value.hasMarkup = true;
    this.endings.push(this.value ? undefined : this.begin(name, attributes));
  }

  close(): void {
    this.endings.pop()?.();
  }

  addText(text: string): void {
    if (this.value) this.value.text += text;
  }

  finish(): Graph {
    if (this.isDirected === undefined) this.fail("found no <graph>, expected one");
    return this.graph.build();
  }

  private begin(name: string, attributes: Attributes): (() => void) | undefined {
    if (REFUSED.has(name)) this.fail(REFUSED.get(name)!);
    const needed = (attribute: string): string =>
      attributes[attribute] || this.fail(`found <${name}> with no "${attribute}", expected one`);
    if (name === "key") return this.beginKey(needed("id"), attributes);
    if (name === "data") return this.beginData(needed("key"));
    if (name === "node") return this.beginNode(needed("id"));
    if (name === "edge") return this.beginEdge(needed("source"), needed("target"), attributes);
    if (name === "graph") this.beginGraph(attributes);
    if (name === "port" || name === "desc") return this.beginValue(() => undefined);
    const { key } = this;
    if (name === "default" && key) return this.beginValue((text) => (key.default = this.valueOf(key, text)));
    return undefined;
  }

  private beginKey(id: string, attributes: Attributes): () => void {
    if (this.keys.has(id)) this.fail(`found the key ${excerpt(id)} again; keep one`);
    this.key = { name: attributes["attr.name"] ?? id, type: attributes["attr.type"], owner: attributes.for ?? "all" };
    this.keys.set(id, this.key);
    return () => (this.key = undefined);
  }

  private beginGraph({ edgedefault = "undirected" }: Attributes): void {
    if (this.isDirected !== undefined) {
      this.fail(`found a ${this.cells ? "nested" : "second"} <graph>, expected one flat graph in the file`);
    }
    this.isDirected = edgedefault === "directed";
    if (this.isDirected || edgedefault === "undirected") return;
    this.fail(`found edgedefault=${excerpt(edgedefault)}, expected "directed" or "undirected"`);
  }

  private beginNode(id: string): () => void {
    return this.beginItem("node", (cells, line) => this.graph.addNode(id, cells, line));
  }

  private beginEdge(from: string, to: string, { id, directed }: Attributes): () => void {
    const isDirected = directed === undefined ? this.isDirected : this.truthOf(directed, "directed");
    return this.beginItem("edge", (cells, line) => {
      if (id !== undefined && !cells.has("id")) cells.set("id", id);
      this.graph.addEdge({ from, to, line, isTwoWay: this.undirected || !isDirected }, cells);
    });
  }

  private beginItem(kind: string, add: (cells: Cells, line: number) => void): () => void {
    if (this.cells || this.isDirected === undefined) this.fail(`found a stray <${kind}>, expected it within <graph>`);
    const cells: Cells = (this.cells = new Map());
    const { line = 0 } = this.place();
    return () => {
      for (const { name, owner, default: value } of this.keys.values()) {
        if (value !== undefined && (owner === kind || owner === "all") && !cells.has(name)) cells.set(name, value);
      }
      add(cells, line);
      this.cells = undefined;
    };
  }

  private beginData(id: string): () => void {
    const key = this.keys.get(id) ?? this.fail(`found data for ${excerpt(id)}, expected the id of an earlier <key>`);
    return this.beginValue((text) => {
      if (this.cells?.has(key.name)) this.fail(`found a second value of ${excerpt(key.name)}; keep one`);
      if (this.cells) this.cells.set(key.name, this.valueOf(key, text));
      else if (key.name === "crs") this.graph.crs = text;
    });
  }

  /** Values that hold elements, such as an editor's drawing styles, are skipped. */
  private beginValue(take: (text: string) => unknown): () => void {
    const value = (this.value = { text: "", hasMarkup: false });
    return () => {
      this.value = undefined;
      if (!value.hasMarkup) take(value.text.trim());
    };
  }

  private valueOf({ name, type = "string" }: Key, text: string): string | number | boolean {
    if (text === "") return text;
    if (type === "boolean") return this.truthOf(text, name);
    if (!NUMBER_TYPES.has(type)) return text;
    if (/^nan$/i.test(text)) return "";
    // No column of numbers holds these, so they make it text, which a spec's error then explains.
    if (/^[+-]?\d{16,}$/.test(text)) return text;
    const value = amountOf(text);
    return Number.isNaN(value) ? this.fail(`found ${excerpt(text)} as ${excerpt(name)}, expected a number`) : value;
  }

  private truthOf(text: string, name: string): boolean {
    const match = TRUTH.exec(text) ?? this.fail(`found ${excerpt(text)} as ${excerpt(name)}, expected true or false`);
    return match[1] !== undefined;
  }

  private fail(message: string): never {
    throw new OpqError(message, this.place());
  }
}
