/** 0xRRGGBB. */
export type Colour = number;

export const INK = 0x222222;
export const GREY = 0x666666;
export const WHITE = 0xffffff;

/** The first colour, with a share of the second. */
export function mixed(first: Colour, second: Colour, share: number): Colour {
  const channel = (shift: number): number =>
    ((1 - share) * ((first >> shift) & 255) + share * ((second >> shift) & 255)) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** An RGB image, white at first, with y downwards. */
export class Bitmap {
  readonly data: Uint8ClampedArray;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.data = new Uint8ClampedArray(3 * width * height).fill(255);
  }

  blend(x: number, y: number, colour: Colour, opacity: number): void {
    if (x < 0 || x >= this.width || y < 0 || y >= this.height) return;
    const { data } = this;
    const at = 3 * (y * this.width + x);
    data[at] += opacity * ((colour >> 16) - data[at]);
    data[at + 1] += opacity * (((colour >> 8) & 255) - data[at + 1]);
    data[at + 2] += opacity * ((colour & 255) - data[at + 2]);
  }

  /** Pixels are counted by rows. */
  colourAt(pixel: number): Colour {
    const { data } = this;
    return (data[3 * pixel] << 16) | (data[3 * pixel + 1] << 8) | data[3 * pixel + 2];
  }

  /** A pixel's luma, from 0 to 255. */
  brightness(x: number, y: number): number {
    const at = 3 * (y * this.width + x);
    return 0.3 * this.data[at] + 0.59 * this.data[at + 1] + 0.11 * this.data[at + 2];
  }
}
