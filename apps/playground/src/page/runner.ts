// Keeps one worker busy with the latest request.

import type { Report } from '@cutfem/reports/browser';
import { type Answer, OVERTAKEN, type Reply, type Request } from '../protocol.js';
import { built } from './built.js';

/** A solve that has been overtaken may run this long, since a new worker starts slowly. */
const PATIENCE_MS = 2500;

export interface Order extends Pick<Request, 'job' | 'wanted'> {
  /** Whether it follows an edit. It may then be dropped for a later order, and interrupts no other kind. */
  readonly isAutomatic: boolean;
}

interface RunnerListener {
  onStart(order: Order): void;
  onProgress(message: string): void;
  onProvisional(order: Order, report: Report): void;
  onAnswer(order: Order, answer: Answer, seconds: number): void;
}

export class Runner {
  private readonly script = URL.createObjectURL(
    new Blob([built.worker], { type: 'text/javascript' }),
  );
  private worker?: Worker;
  private running?: { readonly order: Order; readonly since: number };
  private waiting?: Order;
  private timer = 0;

  constructor(private readonly listener: RunnerListener) {}

  get isBusy(): boolean {
    return this.running !== undefined || this.waiting !== undefined;
  }

  submit(order: Order): void {
    const { running } = this;
    if (!running || !order.isAutomatic) {
      this.start(order);
      return;
    }
    // Its answer would at once replace that of a study.
    if (running.order.job.task !== order.job.task && running.order.wanted === 'report') return;
    this.waiting = order;
    if (!running.order.isAutomatic) return;
    this.worker?.postMessage(OVERTAKEN);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => this.start(order),
      running.since + PATIENCE_MS - performance.now(),
    );
  }

  /** The work yields only between grids, so it can be stopped only with its worker. */
  cancel(): void {
    clearTimeout(this.timer);
    if (this.running) {
      this.worker?.terminate();
      this.worker = undefined;
    }
    this.running = undefined;
    this.waiting = undefined;
  }

  private start(order: Order): void {
    this.cancel();
    this.worker ??= this.newWorker();
    this.running = { order, since: performance.now() };
    const { job, wanted } = order;
    this.worker.postMessage({
      job,
      wanted,
      version: built.version,
      site: location.href,
    } satisfies Request);
    this.listener.onStart(order);
  }

  private newWorker(): Worker {
    const worker = new Worker(this.script);
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if (data.kind === 'progress') this.listener.onProgress(data.message);
      else if (data.kind !== 'provisional') this.finish(data);
      else if (this.running) this.listener.onProvisional(this.running.order, data.report);
    });
    worker.addEventListener('error', ({ message = 'it could not start' }) => {
      worker.terminate();
      this.worker = undefined;
      this.finish({ kind: 'error', message: `The solver stopped: ${message}` });
    });
    return worker;
  }

  private finish(answer: Answer): void {
    const { running, waiting } = this;
    this.running = undefined;
    if (running)
      this.listener.onAnswer(running.order, answer, (performance.now() - running.since) / 1000);
    if (waiting) this.start(waiting);
  }
}
