// What the painters of the plane and of space have in common.

import type { Colour } from '../picture/bitmap.js';
import type { Pose } from './pose.js';

export const CUT_COLOUR: Colour = 0xf5821f;
export const FONT = 'system-ui, sans-serif';

export interface Look {
  readonly pose: Pose;
  /** Of the canvas, in CSS pixels. */
  readonly width: number;
  readonly height: number;
  /** The canvas's own pixels to one of those. */
  readonly density: number;
  readonly grid: boolean;
  readonly cutCells: boolean;
  /** While the view moves, it is painted roughly. */
  readonly isDraft: boolean;
}

/** What lies under a pixel. */
export interface Reading {
  readonly point: readonly number[];
  /** On the colour scale; absent just outside the domain. */
  readonly level?: number;
  /** The number of a named part of the boundary, or −1. */
  readonly part: number;
}

export type Probe = (x: number, y: number) => Reading | undefined;

/** Stretches an image over a rectangle of the canvas. Where `colourAt` gives nothing, it is clear. */
export function paintImage(
  context: CanvasRenderingContext2D,
  [columns, rows]: readonly number[],
  colourAt: (pixel: number) => Colour | undefined,
  [left, top, width, height]: readonly number[],
): void {
  const image = new ImageData(columns, rows);
  const words = new DataView(image.data.buffer);
  for (let pixel = 0; pixel < columns * rows; pixel++) {
    const colour = colourAt(pixel);
    if (colour !== undefined) words.setInt32(4 * pixel, (colour << 8) | 255);
  }
  const layer = new OffscreenCanvas(columns, rows);
  layer.getContext('2d')?.putImageData(image, 0, 0);
  context.drawImage(layer, left, top, width, height);
}
