// A PrimitiveBlock of a PBF file (OSM-binary's osmformat.proto). Whatever does not fit throws a RangeError.
import { PbfReader } from "pbf";
import type { Extract } from "./extract.js";
import { isOnEarth } from "./nodes.js";
import type { Tags } from "./profiles.js";
import type { Member } from "./restrictions.js";

const BLOCK = { strings: 1, group: 2, granularity: 17, latOffset: 19, lonOffset: 20 };
const GROUP = { node: 1, dense: 2, way: 3, relation: 4 };
const ELEMENT = { id: 1, keys: 2, values: 3 };
const NODE = { lat: 8, lon: 9, denseTags: 10 };
const WAY = { refs: 8, lat: 9, lon: 10 };
const RELATION = { roles: 8, ids: 9, types: 10 };
const LAST_FIELD = 10;
const MEMBER_TYPES = ["node", "way", "relation"];
const LENGTH_DELIMITED = 2;
const NANODEGREES_PER_UNIT = 100;
const NO_TAGS: Tags = new Map();

export function readBlock(bytes: Uint8Array, extract: Extract): void {
  new Block(bytes, extract).read();
}

/** Reads one field's values, packed or single. */
class Cursor extends PbfReader {
  end = 0;

  get hasMore(): boolean {
    return this.pos < this.end;
  }
}

class Block {
  private readonly reader: PbfReader;
  private readonly cursors: readonly Cursor[];
  /** Where each string lies. Most are never needed, so they are decoded on demand. */
  private readonly stringStarts: number[] = [];
  private strings: (string | undefined)[] = [];
  private granularity = 100;
  private lonOffset = 0;
  private latOffset = 0;
  /** Where the values of each field of the element in hand start and end. */
  private readonly spans = new Int32Array(2 * LAST_FIELD + 2);

  constructor(
    private readonly bytes: Uint8Array,
    private readonly extract: Extract,
  ) {
    this.reader = new PbfReader(bytes);
    this.cursors = [0, 1, 2, 3].map(() => new Cursor(bytes));
  }

  read(): void {
    const { reader } = this;
    const groups: number[] = [];
    for (let field; (field = reader.nextField());) {
      if (field === BLOCK.strings) this.findStrings(this.endOfValue());
      else if (field === BLOCK.group) groups.push(reader.pos);
      else if (field === BLOCK.granularity) this.granularity = reader.readVarint();
      else if (field === BLOCK.latOffset) this.latOffset = reader.readVarint(true);
      else if (field === BLOCK.lonOffset) this.lonOffset = reader.readVarint(true);
    }
    check(reader.pos === this.bytes.length);
    for (const start of groups) this.readGroup(start);
  }

  private endOfValue(): number {
    const end = this.reader.readVarint() + this.reader.pos;
    check(end <= this.bytes.length);
    return end;
  }

  private findStrings(end: number): void {
    while (this.reader.nextField(end)) this.stringStarts.push(this.reader.pos);
    this.strings = new Array<string | undefined>(this.stringStarts.length).fill(undefined);
  }

  private string(index: number): string {
    const known = this.strings[index];
    if (known !== undefined) return known;
    check(index < this.stringStarts.length);
    const { reader } = this;
    const { pos } = reader;
    reader.pos = this.stringStarts[index];
    const text = (this.strings[index] = reader.readString());
    reader.pos = pos;
    return text;
  }

  private readGroup(start: number): void {
    const { reader, extract } = this;
    reader.pos = start;
    const end = this.endOfValue();
    while (reader.pos < end) {
      const field = reader.readVarint() >>> 3;
      this.findFields(this.endOfValue());
      if (field === GROUP.way) this.readWay();
      else if (field === GROUP.dense) this.readDenseNodes();
      else if (field === GROUP.node) this.readNode();
      else if (field === GROUP.relation)
        extract.restrictions.addRelation(this.tags(extract.restrictions.keys), this.members);
    }
    check(reader.pos === end);
  }

  private findFields(end: number): void {
    const { reader, spans } = this;
    spans.fill(0);
    while (reader.pos < end) {
      const tag = reader.readVarint();
      const length = (tag & 7) === LENGTH_DELIMITED ? reader.readVarint() : -1;
      const start = reader.pos;
      if (length < 0) reader.skip(tag);
      else reader.pos += length;
      const field = tag >>> 3;
      if (field > LAST_FIELD) continue;
      // The format has its lists packed, in one piece.
      check(spans[2 * field] === 0);
      spans[2 * field] = start;
      spans[2 * field + 1] = reader.pos;
    }
    check(reader.pos === end);
  }

  private open(field: number, slot = 0): Cursor {
    const cursor = this.cursors[slot];
    cursor.pos = this.spans[2 * field];
    cursor.end = this.spans[2 * field + 1];
    return cursor;
  }

  private tags(wanted: ReadonlySet<string>): Tags {
    const keys = this.open(ELEMENT.keys);
    const values = this.open(ELEMENT.values, 1);
    let tags: Map<string, string> | undefined;
    while (keys.hasMore) {
      const key = this.string(keys.readVarint());
      const value = values.readVarint();
      if (wanted.has(key)) (tags ??= new Map()).set(key, this.string(value));
    }
    check(values.pos === values.end);
    return tags ?? NO_TAGS;
  }

  private units(value: number, offset: number): number {
    return Math.round((offset + this.granularity * value) / NANODEGREES_PER_UNIT);
  }

  private readNode(): void {
    const [id, lon, lat] = [ELEMENT.id, NODE.lon, NODE.lat].map((field) => {
      check(this.open(field).hasMore);
      return this.open(field).readSVarint();
    });
    this.extract.nodes.add(id, this.units(lon, this.lonOffset), this.units(lat, this.latOffset));
    this.extract.tagNode(id, this.tags(this.extract.nodeKeys));
  }

  private readDenseNodes(): void {
    const { nodes } = this.extract;
    const [ids, lons, lats, tags] = [ELEMENT.id, NODE.lon, NODE.lat, NODE.denseTags].map((field, i) =>
      this.open(field, i),
    );
    for (let id = 0, lon = 0, lat = 0; ids.hasMore;) {
      id += ids.readSVarint();
      lon += lons.readSVarint();
      lat += lats.readSVarint();
      nodes.add(id, this.units(lon, this.lonOffset), this.units(lat, this.latOffset));
      const key = tags.hasMore ? tags.readVarint() : 0;
      if (key !== 0) this.readDenseTags(id, key, tags);
    }
    check(this.cursors.every(({ pos, end }) => pos === end));
  }

  private readDenseTags(id: number, firstKey: number, cursor: Cursor): void {
    let tags: Map<string, string> | undefined;
    for (let index = firstKey; index !== 0; index = cursor.readVarint()) {
      const key = this.string(index);
      const value = cursor.readVarint();
      check(cursor.hasMore);
      if (this.extract.nodeKeys.has(key)) (tags ??= new Map()).set(key, this.string(value));
    }
    if (tags) this.extract.tagNode(id, tags);
  }

  private readWay(): void {
    this.extract.addWay(this.open(ELEMENT.id).readVarint(true), this.tags(this.extract.wayKeys), this.refs);
  }

  /** Also takes the nodes' positions, if the way carries them. */
  private readonly refs = (): number[] => {
    const refs = this.sums(WAY.refs);
    if (!this.open(WAY.lon).hasMore) return refs;
    const [lons, lats] = [this.sums(WAY.lon), this.sums(WAY.lat)];
    check(lons.length === refs.length && lats.length === refs.length);
    refs.forEach((id, i) => {
      const [lon, lat] = [this.units(lons[i], this.lonOffset), this.units(lats[i], this.latOffset)];
      if (isOnEarth(lon, lat)) this.extract.nodes.add(id, lon, lat);
    });
    return refs;
  };

  private readonly members = (): Member[] => {
    const [roles, types] = [this.open(RELATION.roles, 1), this.open(RELATION.types, 2)];
    return this.sums(RELATION.ids).map((id) => {
      check(roles.hasMore && types.hasMore);
      return { id, role: this.string(roles.readVarint()), type: MEMBER_TYPES[types.readVarint()] };
    });
  };

  /** The values of a field that holds their differences. */
  private sums(field: number): number[] {
    const cursor = this.open(field);
    const list: number[] = [];
    for (let sum = 0; cursor.hasMore;) list.push((sum += cursor.readSVarint()));
    return list;
  }
}

function check(isSound: boolean): void {
  if (!isSound) throw new RangeError("malformed block");
}
