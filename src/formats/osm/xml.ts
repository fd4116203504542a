// OSM XML, as the API, Overpass, JOSM and osmium write it.
import { OpqError } from "../../errors.js";
import type { Input } from "../../io/input.js";
import { xmlChunks } from "../../io/lines.js";
import { ParserLimits } from "../core/limits.js";
import { excerpt } from "../core/options.js";
import type { Extract } from "./extract.js";
import { repeated, UNITS_PER_DEGREE } from "./nodes.js";
import type { Member } from "./restrictions.js";

type Attributes = Readonly<Record<string, string | undefined>>;

export async function readXml(input: Input, extract: Extract): Promise<void> {
  const { SaxesParser } = await import("saxes");
  const parser = new SaxesParser();
  const elements = new Elements(extract);
  const limits = new ParserLimits();
  parser.on("opentag", ({ name, attributes }) => {
    limits.gave(1);
    elements.open(name, attributes);
  });
  parser.on("closetag", ({ name }) => {
    limits.gave(-1);
    elements.close(name);
  });
  parser.on("text", (text) => elements.text(text));
  parser.on("error", ({ message }) => {
    throw new OpqError(
      `this XML is damaged or cut short (${message.replace(/^[\d:]+ |\.$/g, "")}); fetch or make it again`,
    );
  });
  const parse = (text: string | null): void => {
    try {
      limits.willRead(text ?? "");
      parser.write(text);
    } catch (error) {
      throw error instanceof OpqError ? new OpqError(error.message, { file: input.name, line: parser.line }) : error;
    }
  };
  for await (const text of xmlChunks(input)) parse(text);
  parse(null);
}

class Elements {
  private depth = 0;
  private name = "";
  private attributes: Attributes = {};
  private readonly tags = new Map<string, string>();
  private refs: number[] = [];
  private members: Member[] = [];

  constructor(private readonly extract: Extract) {}

  open(name: string, attributes: Attributes): void {
    const depth = this.depth++;
    if (depth === 0 && name !== "osm") {
      throw new OpqError(`found <${name}>, expected <osm>; a file of changes needs osmium apply-changes`);
    }
    if (depth === 1) this.begin(name, attributes);
    if (depth !== 2) return;
    if (name === "tag" && attributes.v) this.tags.set(attributes.k ?? "", attributes.v);
    else if (name === "nd") {
      this.refs.push(idOf(attributes.ref));
      if (attributes.lon !== undefined) this.addNode(idOf(attributes.ref), attributes);
    } else if (name === "member") {
      this.members.push({ type: attributes.type ?? "", id: idOf(attributes.ref), role: attributes.role ?? "" });
    }
  }

  /** Overpass ends a download that it gave up on with a remark, and is otherwise well-formed. */
  text(text: string): void {
    if (this.name !== "remark" || !/error/i.test(text)) return;
    throw new OpqError(`found the server's remark ${excerpt(text.trim())}, so the data is incomplete; fetch it again`);
  }

  close(name: string): void {
    const { attributes, extract, tags } = this;
    if (--this.depth !== 1 || attributes.action === "delete" || attributes.visible === "false") return;
    if (name === "node") {
      const id = idOf(attributes.id);
      this.addNode(id, attributes);
      if (tags.size > 0) extract.tagNode(id, tags);
    } else if (name === "way") extract.addWay(idOf(attributes.id), tags, () => this.refs);
    else if (name === "relation") extract.restrictions.addRelation(tags, () => this.members);
  }

  private begin(name: string, attributes: Attributes): void {
    const isHistory =
      name === this.name && attributes.id === this.attributes.id && attributes.version !== this.attributes.version;
    if (isHistory) throw repeated(`${name} ${attributes.id}`);
    this.name = name;
    this.attributes = attributes;
    if (this.tags.size > 0) this.tags.clear();
    this.refs = [];
    this.members = [];
  }

  private addNode(id: number, { lon, lat }: Attributes): void {
    this.extract.nodes.add(id, unitsOf(lon), unitsOf(lat));
  }
}

function unitsOf(degrees: string | undefined): number {
  return degrees?.trim() ? Math.round(Number(degrees) * UNITS_PER_DEGREE) : NaN;
}

function idOf(text = ""): number {
  if (!/^-?\d+$/.test(text)) throw new OpqError(`found ${excerpt(text)} as an id, expected a whole number`);
  return Number(text);
}
