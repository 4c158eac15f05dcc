// Installs cutfem outside the checkout, as a user would, and solves problems with the command and
// the library. The tarball holds the work tree; the git install holds the last commit.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, extname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { entryPoints, root } from './lib/workspace.mjs';

/** The published σ_yy(2, 0) of the NAFEMS LE1 membrane, in MPa. */
const LE1_STRESS = 92.7;
/** An angle with one fillet, less two rounded corners and three holes. */
const BRACKET_VOLUME = 40 * 8 * 102 + (40 * 64 - 8 * 288) * (1 - Math.PI / 4) - 8 * 81 * Math.PI;

// A user has neither our guard nor the checkout's tools.
const { CUTFEM_RUNNING: _, ...env } = process.env;
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.startsWith(root))
  .join(delimiter);

const commandIn = (project) => join(project, 'node_modules/.bin/cutfem');

function run(cwd, program, ...args) {
  const options = { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 };
  const { status, error, stdout, stderr } = spawnSync(program, args, options);
  if (status === 0) return stdout;
  throw new Error(`Failed: ${program} ${args.join(' ')}\n${error?.message ?? stdout + stderr}`);
}

function checkCommand(project) {
  const example = 'node_modules/cutfem/examples/nafems-le1.yaml';
  const command = commandIn(project);
  const { outputs } = JSON.parse(run(project, command, 'solve', example, '--json', '--out', 'out'));
  const isStress = (value) =>
    [1, 1e6].some((unit) => Math.abs(value / unit / LE1_STRESS - 1) < 5e-3);
  assert(
    Object.values(outputs).some(isStress),
    `No output is within 0.5% of ${LE1_STRESS} MPa: ${JSON.stringify(outputs)}`,
  );
  const written = readdirSync(join(project, 'out')).map((file) => extname(file));
  for (const type of ['.vtu', '.png', '.html'])
    assert(written.includes(type), `No ${type} was written.`);
}

/** The programs of the other threads must be found. */
function checkThreads(project) {
  const command = commandIn(project);
  const ids = JSON.parse(
    run(project, command, 'study', 'spectral-quadrature', '--list', '--json'),
  ).map(({ id }) => id);
  run(project, command, 'study', ids[0], ids[1], '--quick', '--threads', '2');
  assert(
    readdirSync(join(project, 'node_modules/cutfem/dist/cli')).includes('member.js'),
    'The program of a team member is missing.',
  );
}

/** The optional CAD kernel must load from the installed package. */
function checkStep(project) {
  const command = commandIn(project);
  const example = 'node_modules/cutfem/examples/angle-bracket.step';
  const flags = ['--cells', '4', '--order', '5', '--json'];
  const { volume } = JSON.parse(run(project, command, 'integrate', example, ...flags));
  assert(
    Math.abs(volume / BRACKET_VOLUME - 1) < 1e-6,
    `The bracket's volume must be ${BRACKET_VOLUME}, not ${volume}.`,
  );
}

/** The site must be found, and the kernel that it shares with the command. */
function checkPlayground(project) {
  run(project, commandIn(project), 'playground', '--out', 'site');
  for (const file of ['index.html', 'playground.js', 'opencascade/replicad_single.wasm'])
    assert(existsSync(join(project, 'site', file)), `The playground lacks ${file}.`);
}

function checkLibrary(project) {
  copyFileSync(join(project, 'node_modules/cutfem/examples/disc.ts'), join(project, 'disc.ts'));
  const reexports = entryPoints().map(
    ({ specifier }, i) => `export * as m${i} from '${specifier}';`,
  );
  writeFileSync(join(project, 'subpaths.ts'), reexports.join('\n'));
  // Strict mode refuses an import without types, and the library's declarations are checked too.
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    module: 'nodenext',
    target: 'es2022',
  };
  const files = ['disc.ts', 'subpaths.ts'];
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  run(project, join(root, 'node_modules/.bin/tsc'), '-p', '.');

  run(project, process.execPath, 'subpaths.js');
  const printed = run(project, process.execPath, 'disc.js');
  const numbers = printed.replace(/\p{Cc}\[\d+m/gu, '').match(/NaN|-?\d+(\.\d+)?(e[+-]?\d+)?/g);
  const value = Number(numbers?.at(-1));
  assert(
    Math.abs(value - 1) < 1e-6,
    `The disc's centre value must be 1, but it printed ${printed}`,
  );
}

/** An equation, a method, an element, a cutter and an analysis, from a package of the user's own. */
function checkPlugin(project) {
  const name = 'cutfem-plugin-example';
  const folder = `node_modules/${name}`;
  cpSync(join(project, 'node_modules/cutfem/examples/plugin'), join(project, folder), {
    recursive: true,
  });
  const solve = (file) =>
    JSON.parse(
      run(project, commandIn(project), 'solve', `${folder}/${file}`, '--plugin', name, '--json'),
    );
  const { volume, errors } = solve('wave.yaml');
  assert(Math.abs(volume - 1.9 ** 2 / 2) < 1e-12, `The plugin's triangle has the area ${volume}.`);
  assert(errors.u.l2 < 1e-4, `The plugin's wave has the error ${errors.u.l2}.`);
  const { centre } = solve('disc.yaml').tables.sweep.rows[1];
  assert(Math.abs(centre - 2) < 1e-3, `The plugin's sweep must give 2, not ${centre}.`);

  // The exported types must be enough to write it.
  cpSync(join(project, folder), join(project, 'plugin'), { recursive: true });
  const flags =
    '--ignoreConfig --allowJs --checkJs --strict --noEmit --module nodenext --target es2022'.split(
      ' ',
    );
  run(project, join(root, 'node_modules/.bin/tsc'), ...flags, 'plugin/index.js');
}

function checkInstall(scratch, name, source) {
  const start = performance.now();
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  checkCommand(project);
  checkThreads(project);
  checkStep(project);
  checkPlayground(project);
  checkLibrary(project);
  checkPlugin(project);
  const seconds = Math.round((performance.now() - start) / 1000);
  console.log(
    `Installed from ${name}: the command, the typed library and a plugin work (${seconds} s).`,
  );
}

const scratch = mkdtempSync(join(tmpdir(), 'cutfem-install-'));
try {
  run(root, 'npm', 'pack', '--pack-destination', scratch);
  checkInstall(scratch, 'tarball', join(scratch, readdirSync(scratch)[0]));
  const commit = run(root, 'git', 'rev-parse', 'HEAD').trim();
  checkInstall(scratch, 'git', `git+${pathToFileURL(resolve(root))}#${commit}`);
  rmSync(scratch, { recursive: true });
} catch (error) {
  console.error(`${error.message}\nThe trial installs are kept in ${scratch}.`);
  process.exitCode = 1;
}
