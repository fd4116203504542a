// Seeded changes to bytes, text and JSON values.
import { crc32, deflateSync, inflateSync } from "node:zlib";
import { PbfReader, PbfWriter } from "pbf";

const NUMBERS = "0 -1 1 2 0.5 -0 255 65536 500000000 2147483647 4294967296 9007199254740993 1e308 1e999 1e-320 NaN";
const WORDS = `__proto__ constructor null true "" [] {} " ' \\ , ; : ( ) [ ] { } < > & # * | é \0 \t \r \n \ufeff`;
const [ODD_NUMBERS, ODD_WORDS] = [NUMBERS.split(" "), WORDS.split(" ")];
const ODD_VALUES = [
  null,
  true,
  "",
  "x",
  "int",
  "text",
  "f64",
  "1);throw 1;(",
  [],
  {},
  [null],
  -1,
  0,
  1,
  0.5,
  3,
  2 ** 40,
];

/** Choices that depend only on the key. */
export function randomOf(key) {
  let state = crc32(key) || 1;
  const below = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((Math.imul(state, 0x9e3779b1) >>> 0) / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

export function mutateBytes(original, { below, pick }) {
  let bytes = Buffer.from(original);
  do {
    const at = below(bytes.length);
    const end = at + 1 + below(8);
    const splice = (...middle) => Buffer.concat([bytes.subarray(0, at), ...middle, bytes.subarray(end)]);
    pick([
      () => (bytes[at] ^= 1 << below(8)),
      () => (bytes[at] = pick([0, 1, 127, 128, 255, below(256)])),
      () => bytes.fill(255, at, Math.min(end, bytes.length)),
      () => (bytes = splice()),
      () => (bytes = splice(bytes.subarray(at, end), bytes.subarray(at, end))),
      () => (bytes = bytes.subarray(0, at)),
    ])();
  } while (below(3) === 0);
  return bytes;
}

const tokensOf = (text) => String(text).match(/\d+(?:\.\d+)?|\w+|&&|\|\||[<>=!]=|->|[^]/g) ?? [];
const kindOf = (token) => [/^\d/, /^\w/, /^(?:[-+*/%<>]|&&|\|\||.=)$/].findIndex((kind) => kind.test(token));

/** Mostly swaps a token for another of its kind, so that the text gets past the first checks. */
export function mutateText(text, random, donor = text) {
  const { below, pick } = random;
  if (below(10) === 0) return mutateBytes(text, random);
  const [tokens, spare] = [tokensOf(text), tokensOf(donor)];
  do {
    const at = below(tokens.length);
    const swap = (from, kind) => {
      const place = pick([...tokens.keys()].filter((i) => kindOf(tokens[i]) === kind)) ?? at;
      tokens[place] = pick(from.filter((token) => kindOf(token) === kind)) ?? pick(from);
    };
    const start = below(spare.length);
    pick([
      () => swap(ODD_NUMBERS, 0),
      () => swap(spare, 1),
      () => swap(spare, below(3)),
      () => (tokens[at] = pick([...ODD_WORDS, ...ODD_NUMBERS])),
      () => tokens.splice(at, 1 + below(6)),
      () => tokens.splice(at, 0, ...spare.slice(start, start + 1 + below(20))),
      () =>
        tokens.splice(
          at,
          0,
          tokens
            .slice(at, at + 1 + below(6))
            .join("")
            .repeat(pick([1, 2, 2, 40, 6000])),
        ),
    ])();
  } while (below(3) === 0);
  return Buffer.from(tokens.join(""));
}

/** Replaces or removes one value, at any depth. */
export function mutateJson(text, { below, pick }) {
  const root = JSON.parse(text);
  const placesIn = (owner) =>
    Object.entries(owner).flatMap(([key, value]) => [
      [owner, key],
      ...(value && typeof value === "object" ? placesIn(value) : []),
    ]);
  const places = placesIn(root);
  const [[owner, key], [other, otherKey]] = [pick(places), pick(places)];
  owner[key] = below(4) === 0 ? structuredClone(other[otherKey]) : pick([undefined, ...ODD_VALUES]);
  return Buffer.from(JSON.stringify(root));
}

/** Changes the directory of a container, and makes its lengths and checksums right again. */
export function forgeContainer(file, random) {
  const padded = (length) => Math.ceil(length / 8) * 8;
  const length = file.readUInt32LE(20);
  const directory = mutateJson(file.subarray(40, 40 + length), random);
  const body = Buffer.concat([
    Buffer.concat([directory], padded(directory.length)),
    file.subarray(40 + padded(length)),
  ]);
  const header = Buffer.from(file.subarray(0, 40));
  header.writeUInt32LE(directory.length, 20);
  header.writeBigUInt64LE(random.below(30) === 0 ? 1n << BigInt(random.below(64)) : BigInt(body.length), 24);
  header.writeUInt32LE(crc32(body), 32);
  header.writeUInt32LE(crc32(header.subarray(0, 36)), 36);
  return Buffer.concat([header, body]);
}

export function forgePlan(file, random) {
  const plan = JSON.parse(mutateJson(file, random));
  const without = Array.isArray(plan.without) ? plan.without : [];
  plan.checksum = crc32(JSON.stringify([plan.graph, plan.spec?.file, plan.spec?.text, plan.defines, ...without]));
  return Buffer.from(JSON.stringify(plan));
}

/** Changes what is inside the last block of a PBF file, or inside another, and packs it again. */
export function forgePbf(file, random) {
  const fieldsOf = (bytes) =>
    new PbfReader(bytes).readFields((field, all, reader) => {
      all[field] = reader.type === 2 ? reader.readBytes() : reader.readVarint();
    }, {});
  const message = (bytesField, bytes, numberField, number) => {
    const writer = new PbfWriter();
    writer.writeBytesField(bytesField, bytes);
    writer.writeVarintField(numberField, number);
    return writer.finish();
  };
  const parts = [];
  for (let at = 0; at < file.length;) {
    const blobAt = at + 4 + file.readUInt32BE(at);
    const { 1: type, 3: size } = fieldsOf(file.subarray(at + 4, blobAt));
    const { 1: raw, 3: packed } = fieldsOf(file.subarray(blobAt, (at = blobAt + size)));
    let content = raw ?? inflateSync(packed);
    if (random.below(parts.length === 0 ? 10 : 2) === 0) content = mutateBytes(content, random);
    const blob = message(3, deflateSync(content), 2, content.length);
    const header = message(1, type, 3, blob.length);
    parts.push(Buffer.from([0, 0, 0, header.length]), header, blob);
  }
  return Buffer.concat(parts);
}
