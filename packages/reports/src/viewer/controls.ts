// The viewer's tool bar.

import { scalarNames } from '../scalars.js';
import type { FieldView } from '../view/field-view.js';
import { element } from './dom.js';

const TOGGLES = {
  grid: 'Grid',
  cutCells: 'Cut cells',
  streamlines: 'Streamlines',
  deformed: 'Deformed',
  clipPeaks: 'Clip peaks',
  flip: 'Other side',
};

type Toggle = keyof typeof TOGGLES;

export interface Settings extends Readonly<Record<Toggle, boolean>> {
  /** The name of a scalar. */
  readonly scalar: string;
  /** The axis across the slice, or −1. */
  readonly axis: number;
  /** Of the slice, from 0 to 1 across the body. */
  readonly position: number;
}

export class Controls {
  readonly element: HTMLElement;
  private readonly scalar = element('select', { 'aria-label': 'Field' });
  private readonly axis = element(
    'select',
    { 'aria-label': 'Slice' },
    ...['none', 'x', 'y', 'z'].map((name) => new Option(name)),
  );
  private readonly position = element('input', {
    type: 'range',
    step: 0.5,
    'aria-label': 'Position of the slice',
  });
  private readonly boxes = Object.fromEntries(
    Object.keys(TOGGLES).map((name) => [name, element('input', { type: 'checkbox' })]),
  ) as Record<Toggle, HTMLInputElement>;
  private readonly slice: HTMLElement;
  /** What the choices were made for. They hold while the next view is of the same kind. */
  private kind = '';

  constructor(onChange: () => void) {
    const toggle = (name: Toggle): HTMLElement =>
      element('label', {}, this.boxes[name], TOGGLES[name]);
    this.slice = element(
      'div',
      { class: 'viewer-slice' },
      element('label', {}, 'Slice', this.axis),
      this.position,
      toggle('flip'),
    );
    this.element = element(
      'div',
      { class: 'viewer-tools' },
      element('label', {}, 'Field', this.scalar),
      ...(['grid', 'cutCells', 'streamlines', 'deformed', 'clipPeaks'] as const).map(toggle),
      this.slice,
    );
    this.element.addEventListener('input', () => {
      this.enableSlice();
      onChange();
    });
  }

  get settings(): Settings {
    const toggles = Object.entries(this.boxes).map(([name, box]) => [name, box.checked]);
    return {
      ...(Object.fromEntries(toggles) as Record<Toggle, boolean>),
      scalar: this.scalar.value,
      axis: this.axis.selectedIndex - 1,
      position: this.position.valueAsNumber / 100,
    };
  }

  /** Offers what a view has, and says whether it is of another kind than the last. */
  offer(view: FieldView): boolean {
    const { surface, volume, velocity, displacement, extremes } = view;
    const available = {
      grid: surface.gridLines ?? surface.cells,
      cutCells: surface.cutCells ?? (volume ?? surface).inCutCell?.includes(1),
      streamlines: velocity,
      deformed: displacement,
    };
    for (const [name, has] of Object.entries(available))
      (this.boxes[name as Toggle].parentElement as HTMLElement).hidden = !has;
    const names = extremes.map(([name]) => name);
    const kind = JSON.stringify([surface.spaceDim, names]);
    if (kind === this.kind) return false;
    this.kind = kind;
    const first = surface.fields.filter(({ name }) => name === view.first).flatMap(scalarNames)[0];
    this.scalar.replaceChildren(
      ...names.map((name) => new Option(name, name, false, name === first)),
    );
    const on: Toggle[] = ['grid', 'cutCells', 'streamlines'];
    for (const [name, box] of Object.entries(this.boxes)) box.checked = on.includes(name as Toggle);
    this.boxes.clipPeaks.checked = view.clipPeaks;
    this.slice.hidden = surface.spaceDim !== 3;
    this.axis.value = view.startsSliced ? 'y' : 'none';
    this.position.value = '50';
    this.enableSlice();
    return true;
  }

  forget(): void {
    this.kind = '';
  }

  private enableSlice(): void {
    for (const input of [this.position, this.boxes.flip]) input.disabled = this.settings.axis < 0;
  }
}
