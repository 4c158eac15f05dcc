// What the writers take: plain data, so that they know nothing of meshes, spaces or studies.

/** A field given at the points of a {@link Drawing}. */
export interface PointField {
  readonly name: string;
  /** 1 for a scalar, `dim` for a vector, `dim * dim` for a tensor stored by rows. */
  readonly components: number;
  readonly values: Float64Array;
}

/** The true domain as small triangles or tetrahedra, with fields at their corners. */
export interface Drawing {
  readonly dim: number;
  /** 3 for triangles in space. Default `dim`. */
  readonly spaceDim?: number;
  /** `spaceDim` coordinates per point. Background cells do not share points, so fields may jump. */
  readonly points: Float64Array;
  /** `dim + 1` point indices per simplex, positively oriented unless it is a boundary's. */
  readonly simplices: Int32Array;
  readonly fields: readonly PointField[];
  /** In 2D, the edges of the active background cells: x0, y0, x1, y1 per segment. */
  readonly gridLines?: Float64Array;
  /** On a boundary, the true normal at each point. Without it, each triangle is shaded flat. */
  readonly normals?: Float64Array;
  /** On a boundary, the number of each simplex's named part, or −1. */
  readonly parts?: Int32Array;
  /** Whether pictures in the plane show y downwards, as an SVG does. */
  readonly yDown?: boolean;
}

/** One curve of a plot. */
export interface Series {
  readonly label: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** A line plot; both axes are logarithmic unless marked linear. */
export interface Plot {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly xScale?: 'log' | 'linear';
  readonly yScale?: 'log' | 'linear';
  readonly series: readonly Series[];
  /** Reference slopes to draw on a log-log plot, such as the expected orders. */
  readonly slopes?: readonly number[];
}

/** One line of a table, by column name. A missing entry prints as a blank. */
export type Row = Readonly<Record<string, number | string | boolean | null | undefined>>;
