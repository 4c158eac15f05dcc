import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { ENGINE_FLAGS } from '../../../test/engine.js';

export const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

/** Node's arguments that start the built command. */
export const COMMAND = [...ENGINE_FLAGS, inRepository('apps/cli/dist/main.js')];

/** The solution is 1 − x² − y², which lies in the default space. */
export const DISC = `geometry: { levelSet: x^2 + y^2 - 1 }
mesh: { box: [[-1.2, 1.2], [-1.2, 1.2]], cells: 8 }
equation: poisson
source: 4
boundary:
  - dirichlet: 0
outputs:
  centre: { value: u, at: [0, 0] }
`;

/** A fresh folder with these files, and the built command, run in it. */
export function workplace(files = { 'disc.yaml': DISC }) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cutfem-cli-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const cutfem = (...args) =>
    spawnSync(process.execPath, [...COMMAND, ...args.map(String)], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 110_000,
    });
  const json = (...args) => {
    const { status, stdout, stderr } = cutfem(...args, '--json');
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  return { cutfem, json, path: (...names) => join(folder, ...names) };
}
