// The state of the run, and the last report.

import { blocksHtml, type Report, sectionsHtml, Viewer } from '@cutfem/reports/browser';
import type { Job } from '../protocol.js';
import { find } from './find.js';

type State = 'running' | 'refining' | 'done' | 'failed' | 'cancelled';

const PROGRESS_DELAY_MS = 500;

export class Results {
  readonly viewer = new Viewer();
  /** The job whose report is shown. */
  job?: Job;
  private latest = '';
  private timer = 0;

  constructor() {
    find('view').append(this.viewer.element);
  }

  /** Until a run is done, what is shown is of an earlier one, and the styles dim it. */
  start(): void {
    this.setState('running');
    this.progress('starting');
  }

  /** A quick run shows none, since repainting the page would slow it. */
  progress(message: string): void {
    this.latest = `${message[0].toUpperCase()}${message.slice(1)}…`;
    this.timer ||= setTimeout(() => this.say(this.latest), PROGRESS_DELAY_MS);
  }

  finish(state: Exclude<State, 'running' | 'refining'>, text: string): void {
    this.setState(state);
    this.say(text);
  }

  private say(text: string): void {
    clearTimeout(this.timer);
    this.timer = 0;
    find('status').textContent = text;
  }

  private setState(state: State): void {
    document.body.dataset.state = state;
    const isBusy = state === 'running' || state === 'refining';
    find('cancel').ariaDisabled = String(!isBusy);
    // Progress changes too fast to be read aloud.
    find('status').ariaLive = isBusy ? 'off' : 'polite';
  }

  /** Shows a coarse grid's answer while the run goes on. */
  showProvisional(job: Job, report: Report): void {
    this.show(job, report);
    this.setState('refining');
    this.say('Provisional. Refining the grid…');
  }

  show(job: Job, { notes, view, sections }: Report): void {
    this.job = job;
    find('notes').innerHTML = blocksHtml(notes);
    find('sections').innerHTML = sectionsHtml(sections);
    find('view').hidden = !view;
    if (view) this.viewer.show(view);
    find('parts').hidden = !view?.partNames.length;
    find('part-names').textContent = view?.partNames.join(' · ') ?? '';
    for (const id of ['save-report', 'save-all']) find<HTMLButtonElement>(id).disabled = false;
  }
}
