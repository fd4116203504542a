// The tables of the dynamic program: the cheapest way to lay pieces of a path through a part of the graph.
import { type Link, SOURCE } from "./product.js";

/** A set of links, as a tree that shares its branches. */
export type Links = Link | readonly [Links, Links];

export interface Entry {
  /** The first and last node of each piece, in order of first nodes. */
  readonly pieces: readonly number[];
  /** As bits, the slots of the bag that a link enters, and those that one leaves. */
  readonly entered: number;
  readonly left: number;
  readonly cost: number;
  readonly links?: Links;
}

export type Table = readonly Entry[];

export const NOTHING: Entry = { pieces: [], entered: 0, left: 0, cost: 0 };

/** The bit of the source, and of every node after a path's end. The one is only left, the others only entered. */
export const OUTSIDE = 1 << 30;

function keepCheapest(best: Map<string, Entry>, entry: Entry): void {
  const key = `${entry.entered & entry.left} ${entry.pieces.join()}`;
  const rival = best.get(key);
  if (!rival || entry.cost < rival.cost) best.set(key, entry);
}

/** Operations on tables. `bits` has the slot of each node's item. */
export class Tables {
  constructor(private readonly bits: Int32Array) {}

  /** At most one of these links. */
  oneOf(links: readonly Link[]): Table {
    const entryOf = (link: Link): Entry => {
      const { from, to, cost } = link;
      return { pieces: [from, to], entered: this.bits[to], left: this.bits[from], cost, links: link };
    };
    return [NOTHING, ...links.map(entryOf)];
  }

  /** Tables with no link in common, combined. The slots in `closing` are forgotten: no piece may stop there. */
  join(first: Table, second: Table, closing: number): Table {
    const best = new Map<string, Entry>();
    for (const a of first) {
      for (const b of second) {
        const [entered, left] = [a.entered | b.entered, a.left | b.left];
        if ((a.entered & b.entered) | (a.left & b.left) | ((entered ^ left) & closing)) continue;
        const pieces = this.glued(a.pieces, b.pieces);
        if (!pieces) continue;
        const links: Links | undefined = a.links && b.links ? [a.links, b.links] : (a.links ?? b.links);
        keepCheapest(best, {
          pieces,
          entered: entered & ~closing,
          left: left & ~closing,
          cost: a.cost + b.cost,
          links,
        });
      }
    }
    return [...best.values()];
  }

  /** Undefined if pieces meet in different states, close a cycle, or lie beside a whole path. */
  private glued(first: readonly number[], second: readonly number[]): readonly number[] | undefined {
    if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
    const { bits } = this;
    const pieces = first.slice();
    for (let i = 0; i < second.length; i += 2) {
      let [from, to] = [second[i], second[i + 1]];
      const [fromBit, toBit] = [bits[from] & ~OUTSIDE, bits[to] & ~OUTSIDE];
      for (let j = pieces.length - 2; j >= 0; j -= 2) {
        const [leadsIn, leadsOn] = [bits[pieces[j + 1]] === fromBit, bits[pieces[j]] === toBit];
        if (!leadsIn && !leadsOn) continue;
        if (leadsIn ? leadsOn || pieces[j + 1] !== from : pieces[j] !== to) return undefined;
        if (leadsIn) from = pieces[j];
        else to = pieces[j + 1];
        pieces.splice(j, 2);
      }
      let place = 0;
      while (place < pieces.length && pieces[place] < from) place += 2;
      pieces.splice(place, 0, from, to);
    }
    return pieces.length > 2 && pieces[0] === SOURCE && bits[pieces[1]] === OUTSIDE ? undefined : pieces;
  }
}

/** The links of a whole path, in order. */
export function linksInOrder(links: Links): Link[] {
  const leaving = new Map<number, Link>();
  const pending = [links];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if ("from" in part) leaving.set(part.from, part);
    else pending.push(...part);
  }
  const path: Link[] = [];
  for (let link = leaving.get(SOURCE); link; link = leaving.get(link.to)) path.push(link);
  return path;
}
