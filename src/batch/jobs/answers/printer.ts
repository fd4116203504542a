import { isFault, type Format, type Summary, type Walk } from "../../../output/core/format.js";
import { TextBuffer } from "../../../output/core/text-buffer.js";
import type { Report } from "./summaries.js";
import { addFault, type Faults, type Job } from "../../run/tasks.js";

/** Collects answers as a format's entries, and counts those that are faults. */
export class Printer {
  readonly out = new TextBuffer();
  private faults: Faults = { count: 0, examples: [] };

  constructor(
    readonly format: Format,
    private readonly shows: Pick<Job, "printPaths" | "reachable"> = { printPaths: true },
  ) {}

  readonly report: Report = (summary, walk) => {
    const { format, out } = this;
    if (this.shows.reachable && summary.status === "none") return;
    if (isFault(summary.status)) addFault(this.faults, summary.query, summary.message);
    if (format.separator) out.text(format.separator);
    if (this.shows.printPaths) this.print(summary, walk);
    else this.print(withoutOwnEnds(summary));
  };

  take(): { entries: Uint8Array; faults: Faults } {
    const { faults } = this;
    this.faults = { count: 0, examples: [] };
    return { entries: this.out.take(), faults };
  }

  private print(summary: Summary, walk?: Walk): void {
    const { format, out } = this;
    if (!format.write?.(out, summary, walk)) out.append(format.entry(summary, walk));
  }
}

/** A path's own ends belong to the path, so they are left out with it. */
function withoutOwnEnds(summary: Summary): Summary {
  return (summary.start ?? summary.end) === undefined ? summary : { ...summary, start: undefined, end: undefined };
}
