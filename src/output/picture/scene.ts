// What a picture shows, as plain data. The page's script reads it too, so this file imports nothing.

/** x grows to the right and y downward. */
export type Spot = readonly [x: number, y: number];

/** The part of the plane that holds the paths starts at 0, 0, and is this large. */
export const FRAME = { width: 19200, height: 12800 };

export interface Label {
  readonly text: string;
  readonly at: Spot;
  /** Present on a street's name, which needs about its own length of street. */
  readonly along?: { readonly degrees: number; readonly length: number };
  /** Present on a town's name: the height of its letters. */
  readonly size?: number;
}

export interface SceneLeg {
  readonly name: string;
  /** For a road with no name, such as `service road`. */
  readonly kind?: string;
  readonly isUTurn?: true;
  readonly from: string;
  readonly to: string;
  /** In degrees to the right, from the leg before. */
  readonly turn?: number;
  readonly totals: readonly string[];
  readonly line: readonly Spot[];
}

export interface SceneAnswer {
  readonly query: number;
  readonly rank?: number;
  /** On a street map it names the roads at the ends, and otherwise it is the question. */
  readonly title: string;
  readonly question: string;
  readonly outcome: string;
  readonly remark: string;
  /** Present if there are several objectives, and all are finite. */
  readonly costs?: readonly number[];
  /** The points that were given, or else the path's own ends. */
  readonly ends?: readonly [Spot, Spot];
  /** From each given point to where the path meets the road. */
  readonly links: readonly (readonly [Spot, Spot])[];
  readonly legs: readonly SceneLeg[];
  readonly totals: readonly string[];
}

export interface Look {
  readonly colour: string;
  /** In pixels. An area has none. */
  readonly width?: number;
}

/** What a map shows in place of answers. */
export interface Theme {
  readonly title: string;
  readonly remark: string;
  /** From the lowest, each with its SVG path data. */
  readonly layers: readonly (Look & { readonly data: string })[];
  readonly legend: readonly (Look & { readonly text: string })[];
  readonly places: readonly Spot[];
}

export interface Scene {
  readonly theme?: Theme;
  /** SVG path data for each class of road, from the least to the greatest. */
  readonly roads: readonly string[];
  /** The most important first. */
  readonly labels: readonly Label[];
  readonly metresPerUnit?: number;
  readonly credit: string;
  /** Vertices are junctions whose ids mean nothing to a reader. */
  readonly isStreetMap: boolean;
  readonly legHeading: string;
  readonly totalNames: readonly string[];
  readonly objectives: readonly string[];
  readonly answers: readonly SceneAnswer[];
}
