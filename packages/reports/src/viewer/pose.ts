// From where a view is seen, and the pointers and keys that change it.

import { type Camera, cameraAt, FIRST_EYE } from '../picture/camera.js';

const MIN_ZOOM = 0.5;
const MAX_ZOOM = 64;
export const ZOOM_STEP = 1.4;
/** In pixels, what an arrow key drags by. */
const KEY_STEP = 24;
const RADIANS_PER_PIXEL = 0.009;
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Pose {
  zoom = 1;
  /** Of the body's centre from the canvas's, in pixels. */
  pan = [0, 0];
  private azimuth = 0;
  private elevation = 0;

  constructor() {
    this.reset();
  }

  get camera(): Camera {
    const [cos, sin] = [Math.cos(this.azimuth), Math.sin(this.azimuth)];
    const [level, height] = [Math.cos(this.elevation), Math.sin(this.elevation)];
    // Up is the way that the eye would rise, which is defined overhead too.
    return cameraAt([level * cos, level * sin, height], [-height * cos, -height * sin, level]);
  }

  reset(): void {
    const [x, y, z] = FIRST_EYE;
    this.zoom = 1;
    this.pan = [0, 0];
    this.azimuth = Math.atan2(y, x);
    this.elevation = Math.atan2(z, Math.hypot(x, y));
  }

  drag(dx: number, dy: number, turns: boolean): void {
    if (!turns) {
      this.pan = [this.pan[0] + dx, this.pan[1] + dy];
      return;
    }
    const raised = this.elevation + RADIANS_PER_PIXEL * dy;
    this.azimuth -= RADIANS_PER_PIXEL * dx;
    this.elevation = Math.min(Math.max(raised, -Math.PI / 2), Math.PI / 2);
  }

  /** The point `about`, from the canvas's centre, stays where it is. */
  magnify(factor: number, about: readonly number[] = [0, 0]): void {
    const zoom = Math.min(Math.max(this.zoom * factor, MIN_ZOOM), MAX_ZOOM);
    this.pan = this.pan.map((own, i) => about[i] + ((own - about[i]) * zoom) / this.zoom);
    this.zoom = zoom;
  }
}

/** Lets the mouse, fingers and keys on a canvas change a pose. Dragging turns a body in space, and moves one in the plane. */
export function steer(
  canvas: HTMLCanvasElement,
  pose: Pose,
  isInSpace: () => boolean,
  onMove: () => void,
): void {
  const pointers = new Map<number, readonly number[]>();
  const placeOf = ({ offsetX, offsetY }: MouseEvent): number[] => [
    offsetX - canvas.clientWidth / 2,
    offsetY - canvas.clientHeight / 2,
  ];
  canvas.addEventListener('pointerdown', (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
  });
  canvas.addEventListener('lostpointercapture', ({ pointerId }) => pointers.delete(pointerId));
  canvas.addEventListener('pointermove', (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from) return;
    const other = [...pointers.values()].find((place) => place !== from);
    pointers.set(event.pointerId, to);
    if (other) {
      const gap = ([x, y]: readonly number[]): number =>
        Math.hypot(x - other[0], y - other[1]) || 1;
      pose.magnify(gap(to) / gap(from), other);
    } else pose.drag(to[0] - from[0], to[1] - from[1], isInSpace() && !event.shiftKey);
    onMove();
  });
  canvas.addEventListener('wheel', (event) => {
    // Until the view is chosen, the wheel scrolls the page.
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    pose.magnify(ZOOM_STEP ** (-Math.sign(event.deltaY) / 2), placeOf(event));
    onMove();
  });
  canvas.addEventListener('keydown', (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    const arrow = ARROWS[key];
    if (arrow) pose.drag(KEY_STEP * arrow[0], KEY_STEP * arrow[1], isInSpace() && !shiftKey);
    else if (key === '+' || key === '=') pose.magnify(ZOOM_STEP);
    else if (key === '-') pose.magnify(1 / ZOOM_STEP);
    else if (key === '0') pose.reset();
    else return;
    event.preventDefault();
    onMove();
  });
}
