// The log beside a partial file. Its first line says what the run depends on.
import { crc32 } from "node:zlib";
import { type PartialFile, readAt, type Remains } from "../../io/partial-file.js";
import { hex } from "./identity.js";

const VERSION = "1";
const LOG_BLOCK_BYTES = 1 << 20;

/** What a batch depends on beside its rows, by the names that messages use. */
export type RunKey = Readonly<Record<string, string>>;

export class CheckedLog {
  /** Of all lines so far, so that none can be dropped or moved unseen. */
  private sum?: number;

  constructor(
    private readonly file: PartialFile,
    private readonly key: RunKey,
  ) {}

  append(note: unknown): void {
    if (this.sum === undefined) this.write({ version: VERSION, ...this.key });
    this.write(note);
  }

  /** What a stopped run with the same key left. */
  findAmong(
    all: readonly Remains[],
    tell: (cause: string) => void,
  ): { data: number; notes: Iterable<unknown> } | undefined {
    let changed: string | undefined;
    for (const { data, log } of all) {
      const notes = checkedLines(log);
      const key = notes.next().value as RunKey | undefined;
      if (!key) continue;
      changed = Object.entries({ version: VERSION, ...this.key }).find(([name, value]) => key[name] !== value)?.[0];
      if (!changed) return { data, notes };
    }
    if (changed) tell(`the ${changed} changed since the stopped run; starting again`);
    return undefined;
  }

  private write(value: unknown): void {
    const text = JSON.stringify(value);
    this.sum = crc32(text, this.sum);
    this.file.note(`${hex(this.sum)} ${text}`);
  }
}

/** The values in a log, up to the first line that is torn or altered. */
function* checkedLines(log: number): Generator<unknown, undefined> {
  let sum = 0;
  let rest = "";
  for (let position = 0; ; position += LOG_BLOCK_BYTES) {
    const block = readAt(log, position, LOG_BLOCK_BYTES);
    if (block.length === 0) return;
    const lines = (rest + block.toString("latin1")).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const text = Buffer.from(line.slice(line.indexOf(" ") + 1), "latin1");
      sum = crc32(text, sum);
      if (!line.startsWith(`${hex(sum)} `)) return;
      yield JSON.parse(text.toString());
    }
  }
}
