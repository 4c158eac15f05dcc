// The choice of what to run.

import { element } from '@cutfem/reports/browser';
import type { Task } from '../protocol.js';
import { built } from './built.js';
import { find } from './find.js';

export const SOLVE: Task = { command: 'solve', flags: {} };

export class TaskForm {
  private readonly form = find<HTMLFormElement>('task');
  private readonly kind = find<HTMLSelectElement>('kind');

  constructor(onSubmit: (task: Task) => void) {
    const groups = new Map<string, HTMLElement>();
    for (const { id, title } of built.studies) {
      const [label] = id.split('/');
      const group = groups.get(label) ?? element('optgroup', { label });
      groups.set(label, group);
      group.append(new Option(`${id}: ${title}`, id));
    }
    find('study').append(...groups.values());
    this.kind.addEventListener('change', () => this.showOptions());
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      onSubmit(this.task);
    });
    this.showOptions();
  }

  submit(): void {
    this.form.requestSubmit();
  }

  reset(): void {
    this.kind.value = 'solve';
    this.showOptions();
  }

  private get task(): Task {
    const input = (id: string): HTMLInputElement => find(id);
    switch (this.kind.value) {
      case 'tolerance':
        return { command: 'solve', flags: { tolerance: Number(input('tolerance').value) } };
      case 'converge':
        return {
          command: 'converge',
          flags: { cells: input('cells').value.split(',').map(Number) },
        };
      case 'verify':
        return { command: 'verify', flags: {} };
      case 'study':
        return {
          command: 'study',
          id: input('study').value,
          flags: input('quick').checked ? { quick: true } : {},
        };
      default:
        return SOLVE;
    }
  }

  private showOptions(): void {
    for (const options of this.form.querySelectorAll('fieldset')) {
      options.hidden = options.name !== this.kind.value;
      options.disabled = options.hidden;
    }
  }
}
