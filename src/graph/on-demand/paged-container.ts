import type { Container, Section, SectionPlace, SectionType } from "../container.js";
import type { BlockFile } from "./block-file.js";
import { type Elements, virtualArray } from "../virtual-array.js";

class PagedSection implements Elements {
  readonly type: SectionType;
  readonly length: number;
  private readonly start: number;
  private readonly size: number;
  private readonly pool: Section;

  constructor(
    private readonly file: BlockFile,
    { type, start, length }: SectionPlace,
  ) {
    this.type = type;
    this.length = length;
    this.start = start;
    this.size = type.BYTES_PER_ELEMENT;
    this.pool = new type(file.pool);
  }

  at(index: number): number {
    return this.pool[this.file.locate(this.start + index * this.size) / this.size];
  }

  range(start: number, end: number): Section {
    const first = this.run(start, end);
    if (first.length === end - start) return first;
    const all = new this.type(end - start);
    for (let at = start; at < end;) {
      const run = this.run(at, end);
      all.set(run, at - start);
      at += run.length;
    }
    return all;
  }

  giveUp(why: string): never {
    return this.file.giveUp(why);
  }

  /** As much of a range as lies in its first block. */
  private run(start: number, end: number): Section {
    const { file, size } = this;
    if (!(start >= 0 && start <= end && end <= this.length)) this.giveUp("points outside a section");
    const from = start < end ? file.locate(this.start + start * size) : 0;
    const room = (file.blockBytes - (from % file.blockBytes)) / size;
    return new this.type(file.pool, from, Math.min(room, end - start));
  }
}

/** The file's content, with stand-ins for its sections. They serve only this thread, and only while the file is open. */
export function pagedContainer<Metadata>(file: BlockFile<Metadata>): Container<Metadata> {
  const { metadata, places } = file.directory;
  const sections = places.map((place) => [place.name, virtualArray(new PagedSection(file, place))]);
  return { metadata, sections: Object.fromEntries(sections), file: file.name, version: file.version };
}
