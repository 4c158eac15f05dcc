// A slider for each numeric parameter. The text holds the values: a slider only edits it.

import { element } from '@cutfem/reports/browser';
import { formatNumbers } from '@cutfem/reports/summaries';
import type { Editor } from './editor.js';
import { type NumericParameter, numericParameters, sliderRange } from './parameters.js';

const DIGITS = 6;

export class Sliders {
  /** The names and values that the sliders show. */
  private shown = '';

  constructor(
    private readonly parent: HTMLElement,
    private readonly editor: Editor,
    private readonly onChange: () => void,
  ) {}

  /** Follows the text. A value that was typed becomes the middle of its slider. */
  update(): void {
    const before = this.shown;
    const parameters = this.read();
    if (this.shown !== before)
      this.parent.replaceChildren(...parameters.map((own) => this.slider(own)));
  }

  private read(): NumericParameter[] {
    const parameters = numericParameters(this.editor.text);
    this.shown = JSON.stringify(parameters.map(({ name, value }) => [name, value]));
    return parameters;
  }

  private slider(parameter: NumericParameter): HTMLElement {
    const { name, value } = parameter;
    const input = element('input', {
      type: 'range',
      'aria-label': name,
      ...sliderRange(parameter),
      value,
    });
    const readout = element('span', { class: 'value' }, formatNumbers(value, DIGITS));
    input.addEventListener('input', () => {
      const place = this.read().find((own) => own.name === name);
      if (!place) return;
      readout.textContent = formatNumbers(input.valueAsNumber, DIGITS);
      this.editor.replace(readout.textContent, place.from, place.to);
      this.read();
      this.onChange();
    });
    return element('label', {}, element('span', {}, name), input, readout);
  }
}
