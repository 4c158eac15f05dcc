// The text and the report of the papers' studies.

import type { Plot, Row } from '../data.js';
import { type Block, type Facts, note, type Report, type Section, table } from '../report/model.js';
import { textTable } from '../tables/text.js';
import { CHECK_DIGITS, type CheckResult, checkRows, tallyNote } from './checks.js';

/** What is reported of a study's result. The runner lies in a later package. */
interface StudyOutcome {
  readonly id: string;
  readonly title: string;
  readonly passed: boolean;
  readonly rows: readonly Row[];
  readonly checks: readonly CheckResult[];
  readonly plots: readonly Plot[];
  readonly deviations: readonly Readonly<Record<'claim' | 'measured' | 'evidence', string>>[];
}

/** In a longer list, only the studies that failed are unfolded. */
const MOST_UNFOLDED = 3;
const DEVIATION = 'Deviation from the paper';

function deviationsOf({ deviations }: StudyOutcome): Facts[] {
  return deviations.map(({ claim, measured, evidence }) => [
    ['Claim', claim],
    ['Measured', measured],
    ['Evidence', evidence],
  ]);
}

/** A study's heading, rows, checks and deviations, for the terminal. */
export function studyText(study: StudyOutcome): string {
  const deviations = deviationsOf(study).map((facts) =>
    [DEVIATION, ...facts.map(([label, text]) => `- ${label}: ${text}`)].join('\n'),
  );
  const checks = textTable(checkRows(study.checks), { digits: CHECK_DIGITS });
  const parts = [`${study.id}: ${study.title}`, textTable(study.rows), checks, ...deviations];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

function studySection(study: StudyOutcome, isOneOfFew: boolean): Section {
  const { id, passed, rows } = study;
  const checks = checkRows(study.checks);
  const deviations = deviationsOf(study).map((facts) => ({ ...note('warning', DEVIATION), facts }));
  const plots = study.plots.map(
    (plot, k): Block => ({ kind: 'plot', path: `${id}/plot-${k + 1}`, plot }),
  );
  const ifPassed =
    deviations.length > 0
      ? ({ status: 'deviation', tone: 'warning' } as const)
      : ({ status: 'passed', tone: 'passed' } as const);
  return {
    title: id,
    entry: {
      summary: study.title,
      isOpen: isOneOfFew || !passed,
      ...(passed ? ifPassed : { status: 'failed', tone: 'failed' }),
    },
    blocks: [
      ...table({ path: `${id}/checks`, caption: 'Checks', rows: checks, digits: CHECK_DIGITS }),
      ...deviations,
      ...plots,
      ...table({ path: `${id}/measurements`, caption: 'Measurements', rows }),
    ],
  };
}

export function studiesReport(studies: readonly StudyOutcome[]): Report {
  return {
    title: 'Studies',
    notes: [tallyNote(studies, 'studies')],
    sections: studies.map((study) => studySection(study, studies.length <= MOST_UNFOLDED)),
  };
}
