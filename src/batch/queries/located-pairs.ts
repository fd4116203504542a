// The sources and targets of a matrix, once their positions have been put on the graph.
import { OpqError } from "../../errors.js";
import type { Location } from "../../places/location.js";
import type { Binder } from "./binder.js";
import type { ListedPlace, Pairs } from "./pairs.js";

export interface End extends Location {
  readonly id?: string;
  /** Why this position has no place on the graph. Its pairs are errors, and `vertex` means nothing. */
  readonly fault?: { readonly given: string; readonly message: string };
}

/** A side that has positions or ids has its ends listed. Its vertices are then those of the ends. */
export interface LocatedPairs extends Pick<Pairs, "sources" | "targets"> {
  readonly sourceEnds?: readonly End[];
  readonly targetEnds?: readonly End[];
}

function listedPlaces({
  sources,
  targets,
  listedSources,
  listedTargets,
}: Pairs): (readonly ListedPlace[] | undefined)[] {
  return [
    listedSources?.of === sources ? listedSources.places : undefined,
    listedTargets?.of === targets ? listedTargets.places : undefined,
  ];
}

export function locatePairs(pairs: Pairs, binder: Binder, warn: (message: string) => void): LocatedPairs {
  const values = binder.values();
  binder.doubtsOn(values).forEach((doubt) => warn(doubt));
  const locate = ({ given, id, file, line }: ListedPlace, name: string): End => {
    const withPlace = (message: string): string => new OpqError(message, file ? { file, line } : undefined).message;
    try {
      const location = binder.locate(given, name, values);
      const doubt = binder.locator.doubtOn(location, name);
      if (doubt) warn(withPlace(doubt));
      return { ...location, id };
    } catch (error) {
      if (!(error instanceof OpqError)) throw error;
      const spelled = typeof given === "object" ? `@${given.join()}` : String(given);
      return { vertex: 0, id, fault: { given: spelled, message: withPlace(error.message) } };
    }
  };
  const [sourceEnds, targetEnds] = listedPlaces(pairs).map((places, side) =>
    places?.map((place) => locate(place, side === 0 ? "from" : "to")),
  );
  const verticesOf = (ends?: readonly End[]): Int32Array | undefined =>
    ends && Int32Array.from(ends, ({ vertex }) => vertex);
  return {
    sources: verticesOf(sourceEnds) ?? pairs.sources,
    targets: verticesOf(targetEnds) ?? pairs.targets,
    sourceEnds,
    targetEnds,
  };
}

export function sourceAt({ sources, sourceEnds }: LocatedPairs, i: number): End {
  return sourceEnds?.[i] ?? { vertex: sources[i] };
}

export function targetAt({ targets, targetEnds }: LocatedPairs, i: number): End {
  return targetEnds?.[i] ?? { vertex: targets[i] };
}

export function idsAmong({
  sourceEnds,
  targetEnds,
}: Partial<LocatedPairs>): Record<"hasFromIds" | "hasToIds", boolean> {
  const [hasFromIds, hasToIds] = [sourceEnds, targetEnds].map((ends) => !!ends?.some(({ id }) => id !== undefined));
  return { hasFromIds, hasToIds };
}
