import { checkOptions, InputError } from '@cutfem/expressions';
import type { Plot, Row } from '@cutfem/reports';
import type { Check } from './checks.js';

/** A quick run has smaller meshes and thinner sweeps, and must still fail on a broken method. */
export type StudySize = 'quick' | 'full';

/** A published claim that does not hold. The study checks the behaviour that does. */
export interface Deviation {
  /** What the paper says. */
  readonly claim: string;
  /** What is measured in its place. */
  readonly measured: string;
  /** Why the fault is not in the code. */
  readonly evidence: string;
}

/** A sweep over cases, what is measured in each, and what the measurements must show. */
export interface Study<Case = Row, Measured = Row> {
  /** By convention `group/name`, so that the group can be selected as a prefix. */
  readonly id: string;
  /** One line on what it shows. */
  readonly title: string;
  /** The parameters of each case. They become the first columns of its rows. */
  cases(size: StudySize): readonly Case[];
  /** The measured quantities of one case, as one row or several. */
  measure(
    parameters: Case,
    size: StudySize,
  ): Measured | readonly Measured[] | Promise<Measured | readonly Measured[]>;
  /** What the rows of all cases must show, as from `atLeast` and `within`. */
  checks(rows: readonly (Case & Measured)[], size: StudySize): readonly Check[];
  /** The figures to draw from the rows. Default: none. */
  plots?(rows: readonly (Case & Measured)[]): readonly Plot[];
  /** The paper's claims that do not hold. Default: none. */
  readonly deviations?: readonly Deviation[];
}

/** What {@link runStudy} returns: plain data, ready for `JSON.stringify`. */
export interface StudyResult {
  /** The study's id. */
  readonly id: string;
  /** The study's title. */
  readonly title: string;
  /** Whether every check passed. */
  readonly passed: boolean;
  /** Each case's parameters, followed by its measurements. */
  readonly rows: readonly Row[];
  /** The verdicts. Anything thrown appears as a failed check whose `measured` is the message. */
  readonly checks: readonly Check[];
  /** The figures, as `plotSvg` takes them. */
  readonly plots: readonly Plot[];
  /** The study's deviations. */
  readonly deviations: readonly Deviation[];
  /** The wall time of the whole run. */
  readonly seconds: number;
}

/** How far a run has come. */
export interface StudyProgress {
  /** The study's id. */
  readonly id: string;
  /** How many of the `total` cases are finished. */
  readonly done: number;
  /** The number of cases. */
  readonly total: number;
  /** The case about to run; absent once all are done. */
  readonly parameters?: Row;
}

/** The options of {@link runStudy}. */
export interface RunStudyOptions {
  /** Run at the quick size. The default is the full size. */
  readonly quick?: boolean;
  /** Called before each case, and once after the last. */
  readonly onProgress?: (progress: StudyProgress) => void;
}

/** Like `Row`, but also met by interfaces, which have no index signature. */
type Columns<T> = { readonly [Name in keyof T]: Row[string] };

/** Checks a study's definition, and infers the type of its rows from `cases` and `measure`. */
export function defineStudy<Case extends Columns<Case>, Measured extends Columns<Measured>>(
  study: Study<Case, Measured>,
): Study {
  checkOptions('a study', study, [
    'id',
    'title',
    'cases',
    'measure',
    'checks',
    'plots',
    'deviations',
  ]);
  if (typeof study.id !== 'string' || !/^\S+$/.test(study.id)) {
    throw new InputError(`A study needs an id without spaces, not ${JSON.stringify(study.id)}.`);
  }
  if (!study.title) throw new InputError(`Study "${study.id}" needs a title.`);
  for (const name of ['cases', 'measure', 'checks'] as const) {
    if (typeof study[name] !== 'function') {
      throw new InputError(`Study "${study.id}" needs a function "${name}".`);
    }
  }
  for (const deviation of study.deviations ?? [])
    checkOptions(`a deviation of "${study.id}"`, deviation, ['claim', 'measured', 'evidence']);
  return study as unknown as Study;
}

/**
 * Measures every case in turn and applies the checks. An error in the study fails it without
 * stopping its other cases, and so does having no case or no check.
 */
export async function runStudy(study: Study, options: RunStudyOptions = {}): Promise<StudyResult> {
  checkOptions('runStudy', options, ['quick', 'onProgress']);
  const { id, title, deviations = [] } = study;
  const size = options.quick ? 'quick' : 'full';
  const start = performance.now();
  const faults: Check[] = [];

  async function attempt<T>(name: string, step: () => T[] | Promise<T[]>): Promise<T[]> {
    try {
      return await step();
    } catch (error) {
      const measured = error instanceof Error ? error.message : String(error);
      faults.push({ name, expected: 'no error', measured, passed: false });
      return [];
    }
  }

  const cases = await attempt('cases', () =>
    nonEmpty(study.cases(size), 'The study has no cases.'),
  );
  const rows: Row[] = [];
  for (const [done, parameters] of cases.entries()) {
    options.onProgress?.({ id, done, total: cases.length, parameters });
    const measured = await attempt(caseName(parameters), async () => {
      const result = (await study.measure(parameters, size)) ?? [];
      return nonEmpty([result].flat(), 'The case measured nothing.');
    });
    for (const quantities of measured) rows.push({ ...parameters, ...quantities });
  }
  options.onProgress?.({ id, done: cases.length, total: cases.length });

  const verdicts = await attempt('checks', () =>
    nonEmpty(study.checks(rows, size), 'The study has no checks.').map(validCheck),
  );
  const plots = await attempt('plots', () => [...(study.plots?.(rows) ?? [])]);
  const checks = [...faults, ...verdicts];
  const passed = checks.every((check) => check.passed);
  const seconds = (performance.now() - start) / 1000;
  return { id, title, passed, rows, checks, plots, deviations, seconds };
}

function nonEmpty<T>(items: readonly T[] | undefined, complaint: string): T[] {
  if (!items?.length) throw new InputError(complaint);
  return [...items];
}

function validCheck(check: Check): Check {
  if (typeof check?.passed === 'boolean') return check;
  throw new InputError(`${JSON.stringify(check)} is not a check: use atLeast, atMost or holds.`);
}

function caseName(parameters: Row): string {
  const settings = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return `case ${settings.join(', ')}`.trimEnd();
}
