// A TNTP trip table: metadata in angle brackets, then `Origin 1` and its `2 : 100.0;` entries.
import { excerpt } from "../../formats/core/options.js";
import { readTable } from "../../formats/tables/read.js";
import type { Input } from "../../io/input.js";
import { withoutByteOrderMark } from "../../io/lines.js";
import { type QueryRow, unreadableRow } from "./rows.js";

export async function isTripTable(input: Input): Promise<boolean> {
  const head = withoutByteOrderMark(await input.peek(1 << 12)).toString("latin1");
  return /^\s*(?:~.*[\r\n]\s*)*(?:<(?:NUMBER OF ZONES|TOTAL OD FLOW)>|Origin[ \t]+\d+[ \t]*[\r\n])/i.test(head);
}

/** Each row has its trips after the values of so many parameters. */
export async function* tripRows(
  input: Input,
  parameterCount: number,
  warn: (message: string) => void,
): AsyncGenerator<QueryRow[]> {
  const blanks = new Array<undefined>(parameterCount).fill(undefined);
  let origin: string | undefined;
  let [declared, total] = [NaN, 0];
  for await (const lines of readTable(input, { separator: "\n", quotedNewlines: false })) {
    const rows: QueryRow[] = [];
    for (const { line, cells, fault } of lines) {
      const text = (cells[0] ?? "").replace(/~.*/, "").trim();
      if (fault) rows.push(unreadableRow(line, fault));
      if (/^<TOTAL OD FLOW>/i.test(text)) declared = parseFloat(text.slice(text.indexOf(">") + 1));
      if (text.startsWith("<")) continue;
      const heading = /^Origin\s+(\S+)/i.exec(text);
      if (heading) origin = heading[1];
      for (const entry of text.slice(heading?.[0].length).split(";")) {
        const [, to, trips] = /^\s*(\S+?)\s*:\s*(\S+)\s*$/.exec(entry) ?? [];
        total += Number(trips) || 0;
        if (to !== undefined && origin !== undefined)
          rows.push([line, undefined, undefined, origin, to, ...blanks, trips]);
        else if (entry.trim() !== "")
          rows.push(
            unreadableRow(line, `found ${excerpt(entry.trim())}, expected "DESTINATION : TRIPS;" below "Origin N"`),
          );
      }
    }
    yield rows;
  }
  if (Math.abs(total - declared) > Math.max(1, 1e-4 * declared))
    warn(
      `${input.name}: found ${Number(total.toPrecision(12))} trips, but <TOTAL OD FLOW> says ${declared}; it may be cut short`,
    );
}
