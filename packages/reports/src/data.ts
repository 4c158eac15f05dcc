// What the writers take: plain data, so that they know nothing of meshes, spaces or studies.

/** A field given at the points of a {@link Drawing}. */
export interface PointField {
  /** What files and pictures call it. */
  readonly name: string;
  /** 1 for a scalar, `dim` for a vector, `dim * dim` for a tensor stored by rows. */
  readonly components: number;
  /** `components` values for each point in turn. */
  readonly values: Float64Array;
}

/** The true domain as small triangles or tetrahedra, with fields at their corners. `draw` and `drawBoundary` make one. */
export interface Drawing {
  /** Of the simplices: 1 for segments, 2 for triangles and 3 for tetrahedra. */
  readonly dim: number;
  /** 3 for triangles in space. Default `dim`. */
  readonly spaceDim?: number;
  /** `spaceDim` coordinates per point. Background cells do not share points, so fields may jump. */
  readonly points: Float64Array;
  /** `dim + 1` point indices per simplex, positively oriented unless it is a boundary's. */
  readonly simplices: Int32Array;
  /** The values at the points. */
  readonly fields: readonly PointField[];
  /** In the plane, the edges of the active background cells: x0, y0, x1, y1 per segment. */
  readonly gridLines?: Float64Array;
  /** In the plane, the whole cells that the boundary cuts, as polygons with `corners` points each. */
  readonly cutCells?: { readonly corners: number; readonly points: Float64Array };
  /** For each simplex, the number of its background cell. */
  readonly cells?: Int32Array;
  /** For each simplex that fills the domain, 1 if its cell is cut and else 0. */
  readonly inCutCell?: Int32Array;
  /** On a boundary, the true normal at each point. Without it, each triangle is shaded flat. */
  readonly normals?: Float64Array;
  /** On a boundary, the number of each simplex's named part, or −1. */
  readonly parts?: Int32Array;
  /** Whether pictures in the plane show y downwards, as an SVG does. */
  readonly yDown?: boolean;
}

/** One curve of a plot. */
export interface Series {
  /** Its name in the legend. */
  readonly label: string;
  /** The points' abscissae, in the order in which they are joined. */
  readonly x: readonly number[];
  /** Their ordinates, one for each `x`. */
  readonly y: readonly number[];
}

/** A line plot; both axes are logarithmic unless marked linear. */
export interface Plot {
  /** Written above the frame. */
  readonly title: string;
  /** Written under the horizontal axis. */
  readonly xLabel: string;
  /** Written beside the vertical axis. */
  readonly yLabel: string;
  /** Default `log`. */
  readonly xScale?: 'log' | 'linear';
  /** Default `log`. */
  readonly yScale?: 'log' | 'linear';
  /** The curves, in the order of the legend. */
  readonly series: readonly Series[];
  /** Reference slopes to draw on a log-log plot, such as the expected orders. */
  readonly slopes?: readonly number[];
}

/** One line of a table, by column name. A missing entry prints as a blank. */
export type Row = Readonly<Record<string, number | string | boolean | null | undefined>>;
