// Shards are read as Latin-1, in which a character is a byte, so that whatever they hold comes out unchanged.
import { openInput } from "../../io/input.js";
import { npyHeader } from "../../output/npy.js";
import { LINE_END, positionInBatch, SHARD_COLUMNS } from "./shard.js";
import type { Trailer } from "./trailer.js";

/** Bytes of the merged output, and the query that they answer; 0 for a header. */
export type Piece = readonly [query: number, text: string];

/** A checked shard's answers as one run would have printed them, in runs. */
export async function* shardPieces(path: string, trailer: Trailer): AsyncGenerator<Piece[]> {
  const chunks = answerChunks(path, trailer.bytes);
  if (trailer.format === "npy") return yield* matrixPieces(chunks, trailer);
  const pieceOf = { tsv: tsvPiece, ndjson: jsonPiece, flows: flowPiece }[trailer.format];
  let rest = "";
  for await (const chunk of chunks) {
    const lines = chunk.split("\n");
    const pieces: Piece[] = [];
    for (const line of lines.slice(0, -1)) {
      rest += `${line}\n`;
      if (trailer.format !== "ndjson" && endsInsideQuotes(rest)) continue;
      pieces.push(pieceOf(rest));
      rest = "";
    }
    rest += lines.at(-1);
    yield pieces;
  }
  if (rest !== "") yield [pieceOf(rest + LINE_END[trailer.format])];
}

async function* answerChunks(path: string, bytes: number): AsyncGenerator<string> {
  let left = bytes;
  for await (const chunk of (await openInput(path)).chunks({ reuse: true })) {
    if (left > 0) yield chunk.toString("latin1", 0, Math.min(left, chunk.length));
    left -= chunk.length;
  }
}

function endsInsideQuotes(row: string): boolean {
  return row.includes('"') && row.split('"').length % 2 === 0;
}

function jsonPiece(line: string): Piece {
  return [Number(line.slice('{"query":'.length, line.indexOf(","))), line];
}

function tsvPiece(row: string): Piece {
  if (row.endsWith(`${SHARD_COLUMNS}\n`)) return [0, row.replace(SHARD_COLUMNS, "")];
  const cut = row.lastIndexOf("\t", row.length - 3);
  return [Number(row.slice(cut + 1, -2)), `${row.slice(0, cut)}\n`];
}

/** It goes by its arc, and the header by -1. */
function flowPiece(row: string): Piece {
  return row.endsWith("\tshard\n") ? [-1, row] : tsvPiece(row);
}

async function* matrixPieces(chunks: AsyncIterable<string>, trailer: Trailer): AsyncGenerator<Piece[]> {
  const { units, width, depth, part, of, bytes } = trailer;
  yield [[0, Buffer.from(npyHeader(depth ? [units, width, depth] : [units, width])).toString("latin1")]];
  const rowBytes = width * (depth ?? 1) * Float64Array.BYTES_PER_ELEMENT;
  // Counts from the first cell, so it starts below zero, in the shard's own header.
  let offset = Math.ceil((units - part + 1) / of) * rowBytes - bytes;
  for await (const chunk of chunks) {
    const pieces: Piece[] = [];
    for (let at = Math.max(0, -offset); at < chunk.length;) {
      const row = Math.floor((offset + at) / rowBytes);
      const end = (row + 1) * rowBytes - offset;
      pieces.push([positionInBatch(row, trailer) * width + 1, chunk.slice(at, end)]);
      at = end;
    }
    offset += chunk.length;
    yield pieces;
  }
}
