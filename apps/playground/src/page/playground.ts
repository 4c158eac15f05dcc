// Joins the editor, the sliders, the worker and the results.

import type { Answer, Request, Task } from '../protocol.js';
import { Editor } from './editor.js';
import { placeOf } from './error-place.js';
import { find } from './find.js';
import { Results } from './results.js';
import { type Order, Runner } from './runner.js';
import { Sliders } from './sliders.js';
import { SOLVE, TaskForm } from './task-form.js';
import { remember, save } from './transfer.js';
import { examples, type ProblemFile, Workspace } from './workspace.js';

/** The pause after which typing is taken to be over. */
const TYPING_MS = 400;

export class Playground {
  readonly workspace = new Workspace();
  private readonly results = new Results();
  private readonly form = new TaskForm((task) => this.run(task));
  private readonly editor = new Editor(find('editor'), {
    onEdit: () => this.afterPause(true),
    onRun: () => this.form.submit(),
  });
  private readonly sliders = new Sliders(find('sliders'), this.editor, () => {
    this.run(SOLVE, true);
    this.afterPause(false);
  });
  private readonly runner = new Runner({
    onStart: () => this.results.start(),
    onProgress: (message) => this.results.progress(message),
    onProvisional: ({ job }, report) => this.results.showProvisional(job, report),
    onAnswer: (order, answer, seconds) => this.receive(order, answer, seconds),
  });
  private name = '';
  private serial = 0;
  private pause = 0;

  get problem(): ProblemFile {
    return { name: this.name, text: this.editor.text };
  }

  load({ name, text }: ProblemFile): void {
    this.name = name;
    find('name').textContent = name;
    const isExample = examples.some((own) => own.name === name && own.text === text);
    find<HTMLSelectElement>('examples').value = isExample ? name : '';
    this.editor.showError(undefined);
    this.editor.replace(text);
    this.sliders.update();
    this.results.viewer.forget();
    this.form.reset();
    this.runner.cancel();
    this.run(SOLVE, true);
    this.afterPause(false);
  }

  /** Says what is wrong with something that was not run. */
  refuse(message: string): void {
    find('refusal').textContent = message;
  }

  cancel(): void {
    if (!this.runner.isBusy) return;
    this.runner.cancel();
    this.results.finish('cancelled', 'Cancelled.');
  }

  download(wanted: Request['wanted']): void {
    const { job } = this.results;
    if (job) this.runner.submit({ job, wanted, isAutomatic: false });
  }

  private run(task: Task, isAutomatic = false): void {
    const job = { serial: ++this.serial, task, project: this.workspace.project(this.problem) };
    this.runner.submit({ job, wanted: 'report', isAutomatic });
  }

  private afterPause(wasTyped: boolean): void {
    this.refuse('');
    clearTimeout(this.pause);
    const { serial } = this;
    this.pause = setTimeout(() => {
      void remember(this.workspace.portable(this.problem));
      if (!wasTyped) return;
      find<HTMLSelectElement>('examples').value = '';
      this.sliders.update();
      // The user may have started a run of this text already.
      if (serial === this.serial) this.run(SOLVE, true);
    }, TYPING_MS);
  }

  private receive({ job, wanted }: Order, answer: Answer, seconds: number): void {
    const { results, editor } = this;
    const { text } = job.project;
    const place = answer.kind === 'error' ? answer.fault && placeOf(answer.fault, text) : undefined;
    if (wanted === 'report' && text === editor.text && job.task.command !== 'study')
      editor.showError(place);
    if (answer.kind === 'error') {
      results.finish(
        'failed',
        place ? `Line ${place.line}: ${place.message.split('\n')[0]}` : answer.message,
      );
    } else if (answer.kind === 'file') {
      save(wanted, answer.file);
      results.finish('done', `Saved ${wanted}.`);
    } else {
      results.show(job, answer.report);
      const done = answer.dofs ? `Solved for ${answer.dofs.toLocaleString('en')} unknowns` : 'Done';
      results.finish('done', `${done} in ${seconds.toFixed(2)} s.`);
    }
  }
}
