/** The unit of a DXF file, whether it is text or binary. */
export interface Group {
  readonly code: number;
  readonly value: string | number;
  /** The line, or in a binary file the byte. */
  readonly at: number;
}
