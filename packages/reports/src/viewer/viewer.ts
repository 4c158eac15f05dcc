// The interactive view of a solution's fields, in reports and in the playground.

import { shortNumber } from '../numbers.js';
import type { FieldView } from '../view/field-view.js';
import { type Shown, shownOf } from './body.js';
import { Controls } from './controls.js';
import { cssColour, element } from './dom.js';
import type { Probe } from './painter.js';
import { boundsOf, paintPlane } from './plane.js';
import { Pose, steer, ZOOM_STEP } from './pose.js';
import { paintSpace } from './space.js';

/** After this many milliseconds without a change, the view is painted finely. */
const REST_MS = 160;
const MAX_DENSITY = 2;
const BAR_STOPS = 16;
const HINTS = {
  plane: 'Drag or use the arrow keys to move; + and − to zoom. Point to read a value.',
  space: 'Drag or use the arrow keys to turn, with Shift to move; + and − to zoom.',
};

export class Viewer {
  readonly element: HTMLElement;
  private readonly canvas = element('canvas', { tabindex: 0, role: 'img' });
  private readonly bar = element('div', { class: 'viewer-bar', 'aria-hidden': 'true' });
  private readonly caption = element('p', { class: 'viewer-caption' });
  private readonly reading = element('p', { class: 'viewer-reading' });
  private readonly controls = new Controls(() => this.refresh());
  private readonly pose = new Pose();
  private view?: FieldView;
  /** Made when it is first painted. */
  private shown?: Shown;
  private probe?: Probe;
  private frame = 0;
  private rest = 0;

  constructor() {
    const { canvas, pose } = this;
    const button = (text: string, label: string, action: () => void): HTMLElement => {
      const made = element('button', { type: 'button', 'aria-label': label, title: label }, text);
      made.addEventListener('click', () => {
        action();
        this.repaint();
      });
      return made;
    };
    const buttons = element(
      'div',
      { class: 'viewer-zoom' },
      button('+', 'Zoom in', () => pose.magnify(ZOOM_STEP)),
      button('−', 'Zoom out', () => pose.magnify(1 / ZOOM_STEP)),
      button('↺', 'Reset the view', () => pose.reset()),
    );
    this.controls.element.append(buttons);
    this.element = element(
      'figure',
      { class: 'viewer' },
      this.controls.element,
      canvas,
      this.bar,
      element('figcaption', {}, this.caption, this.reading),
    );
    steer(
      canvas,
      pose,
      () => this.isInSpace,
      () => this.repaint(),
    );
    for (const type of ['pointermove', 'pointerdown'] as const)
      canvas.addEventListener(type, ({ offsetX, offsetY }) => this.read(offsetX, offsetY));
    new ResizeObserver(() => this.repaint()).observe(canvas);
  }

  private get isInSpace(): boolean {
    return this.view?.surface.spaceDim === 3;
  }

  /** The pose and the choices stay as they are, while the views are of one kind. */
  show(view: FieldView): void {
    this.view = view;
    if (this.controls.offer(view)) this.pose.reset();
    const [width, height] = this.isInSpace
      ? [8, 7]
      : boundsOf(view.surface).map(([low, high]) => high - low);
    this.canvas.style.aspectRatio = String(width / height);
    this.read(-1, -1);
    this.refresh();
  }

  /** Makes the next view start afresh, whatever its kind. */
  forget(): void {
    this.controls.forget();
  }

  private refresh(): void {
    this.shown = undefined;
    this.repaint();
  }

  private repaint(): void {
    this.element.ariaBusy = 'true';
    clearTimeout(this.rest);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      this.paint(true);
      this.rest = setTimeout(() => {
        this.paint(false);
        this.element.ariaBusy = 'false';
      }, REST_MS);
    });
  }

  private paint(isDraft: boolean): void {
    const { view, canvas, pose } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    const context = canvas.getContext('2d');
    if (!view || !context || Math.min(width, height) < 100) return;
    const { settings } = this.controls;
    this.shown ??= shownOf(view, settings);
    this.explain(this.shown, settings.scalar);
    const density = Math.min(devicePixelRatio, MAX_DENSITY);
    canvas.width = Math.round(density * width);
    canvas.height = Math.round(density * height);
    // A finger scrolls the page, unless there is something to turn or to move.
    canvas.style.touchAction = this.isInSpace || pose.zoom > 1 ? 'none' : 'pan-y';
    context.scale(density, density);
    const look = { ...settings, pose, width, height, density, isDraft };
    this.probe = (this.isInSpace ? paintSpace : paintPlane)(context, this.shown.body, look);
  }

  /** The colour bar and the caption. */
  private explain({ scale, notes }: Shown, scalar: string): void {
    const stops = Array.from({ length: BAR_STOPS + 1 }, (_, k) =>
      cssColour(scale.colourAlong(k / BAR_STOPS)),
    );
    this.bar.style.backgroundImage = `linear-gradient(to right, ${stops.join()})`;
    const labels = scale.ticks(this.bar.clientWidth / 90).map(({ value, label }) => {
      const tick = element('span', {}, label);
      tick.style.left = `${100 * scale.level(value)}%`;
      return tick;
    });
    this.bar.replaceChildren(...labels);
    this.caption.replaceChildren(element('b', {}, scalar), ` ${notes.join(' · ')}`);
    this.canvas.ariaLabel = `${scalar} on the domain: ${notes.join(', ')}`;
  }

  private read(x: number, y: number): void {
    const { point, level, part = -1 } = this.probe?.(x, y) ?? {};
    const value = level === undefined ? undefined : this.shown?.scale.valueAt(level);
    const name = this.view?.partNames[part];
    const facts = [
      value !== undefined && `${this.controls.settings.scalar} ≈ ${shortNumber(value, 4)}`,
      `at (${point?.map((own) => shortNumber(own, 4)).join(', ')})`,
      name && `on ${name}`,
    ];
    const hint = this.isInSpace ? HINTS.space : HINTS.plane;
    this.reading.textContent = point ? facts.filter(Boolean).join(' ') : hint;
  }
}
