import type { Tick } from '../ticks.js';
import { INK } from './bitmap.js';
import type { Canvas } from './canvas.js';
import type { ColourScale } from './colour-scale.js';
import { LABEL_SIZE, TICK, TOP, widest } from './page.js';

// Lengths are in pixels.
const BAR_WIDTH = 26;
const MIN_BAR_HEIGHT = 260;

export class ColourBar {
  /** With its labels. */
  readonly width: number;
  readonly height: number;
  private readonly ticks: readonly Tick[];

  /** It stands beside a picture of this height. */
  constructor(
    private readonly scale: ColourScale,
    height: number,
  ) {
    this.height = Math.max(height, MIN_BAR_HEIGHT);
    this.ticks = scale.ticks(this.height / 80);
    this.width = BAR_WIDTH + 2 * TICK + widest(this.ticks);
  }

  paint(canvas: Canvas, left: number): void {
    const { height, scale } = this;
    for (let row = 0; row < height; row++)
      canvas.rectangle(left, TOP + row, BAR_WIDTH, 1, scale.colourAlong(1 - (row + 0.5) / height));
    canvas.frame(left, TOP, BAR_WIDTH, height, INK);
    for (const { value, label } of this.ticks) {
      const y = TOP + height * (1 - scale.level(value)) - 0.5;
      canvas.rectangle(left + BAR_WIDTH, y, TICK, 1, INK);
      canvas.text(label, left + BAR_WIDTH + 2 * TICK, y, LABEL_SIZE, INK);
    }
  }
}
