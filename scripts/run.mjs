// The root package's commands. Each installs and builds what it needs, given only Node and npm.
// Standard output belongs to the program that is run; our own messages go to standard error.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { delimiter, dirname, join, relative } from 'node:path';
import { assembleDistribution } from './lib/distribution.mjs';
import { filesUnder, members, readManifest, root } from './lib/workspace.mjs';

const userFolder = process.env.INIT_CWD ?? process.cwd();
const toolEnvironment = {
  ...process.env,
  CUTFEM_RUNNING: '1',
  TURBO_TELEMETRY_DISABLED: '1',
  TURBO_NO_UPDATE_NOTIFIER: '1',
  PATH: join(root, 'node_modules/.bin') + delimiter + process.env.PATH,
};
// npm hands its flags to scripts. These would redirect or cancel the download of pnpm.
for (const flag of ['global', 'location', 'prefix', 'dry_run', 'json']) {
  delete toolEnvironment[`npm_config_${flag}`];
}

/** Runs a tool with the pinned pnpm on the path, and shows its output only if it fails. */
function withPnpm(...command) {
  const npx = ['--yes', '--prefer-offline', '--package', readManifest(root).packageManager, '--'];
  const { status, error, stdout, stderr } = spawnSync('npx', [...npx, ...command], {
    cwd: root,
    env: toolEnvironment,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status === 0) return;
  console.error(error?.message ?? stdout + stderr);
  console.error(`Failed: ${command.join(' ')}`);
  process.exit(1);
}

/** Hands the terminal to a program, and exits as it does. */
function handOver(program, args, options = { cwd: root, env: toolEnvironment }) {
  const child = spawn(program, args, { ...options, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => child.kill(signal));
  child.on('error', (error) => {
    console.error(`Could not run ${program}: ${error.message}`);
    process.exit(1);
  });
  child.on('exit', (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
}

function runApp(name, args) {
  handOver(process.execPath, [join(root, 'apps', name, 'dist/main.js'), ...args], {
    cwd: userFolder,
  });
}

function digest(files, describe) {
  const hash = createHash('sha256');
  for (const file of files) hash.update(`\0${relative(root, file)}\0`).update(describe(file));
  return hash.digest('hex');
}

/** Runs a step, unless its inputs and outputs are as its last run left them. */
function unlessFresh(name, inputs, outputs, step) {
  const stampFile = join(root, 'node_modules/.stamps', name);
  const inputDigest = digest(inputs, readFileSync);
  const stamp = () => inputDigest + digest(outputs(), (file) => String(statSync(file).mtimeMs));
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp()) return;
  step();
  mkdirSync(dirname(stampFile), { recursive: true });
  writeFileSync(stampFile, stamp());
}

function install() {
  const folders = members('packages', 'apps', 'tooling').map(({ folder }) => folder);
  const inputs = [
    ...[root, ...folders].map((folder) => join(folder, 'package.json')),
    ...['pnpm-lock.yaml', 'pnpm-workspace.yaml'].map((file) => join(root, file)),
  ];
  // A plain `npm install` prunes the tools that pnpm put there.
  const tools = () =>
    ['tsc', 'turbo', 'vitest', 'biome']
      .map((tool) => join(root, 'node_modules/.bin', tool))
      .filter(existsSync);
  unlessFresh('install', inputs, tools, () => {
    console.error('Installing dependencies…');
    const flags = ['--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];
    withPnpm('pnpm', 'install', ...flags);
    // Without a lockfile of its own, a later `npm install` starts from pnpm's links and crashes.
    const npmLock = join(root, 'package-lock.json');
    if (!existsSync(npmLock)) writeFileSync(npmLock, '{ "lockfileVersion": 3, "packages": {} }\n');
  });
}

function build() {
  install();
  const folders = members('packages', 'apps').map(({ folder }) => folder);
  const notSource = ['node_modules', 'dist', '.turbo', 'test', 'generated'];
  const inputs = [
    ...folders.flatMap((folder) => filesUnder(folder, notSource)),
    ...['pnpm-lock.yaml', 'tsconfig.base.json', 'turbo.json'].map((file) => join(root, file)),
    // The playground holds the version and the examples.
    ...['scripts/lib/browser-script.mjs', 'package.json'].map((file) => join(root, file)),
    ...filesUnder(join(root, 'examples')),
  ];
  const outputs = () => folders.flatMap((folder) => filesUnder(join(folder, 'dist')));
  unlessFresh('build', inputs, outputs, () => {
    console.error('Building…');
    withPnpm('turbo', 'run', 'build', '--output-logs=errors-only');
  });
}

const commands = {
  build,
  start(args) {
    build();
    const example = relative(userFolder, join(root, 'examples/nafems-le1.yaml'));
    runApp('cli', args.length > 0 ? args : ['solve', example, '--out', 'out/nafems-le1']);
  },
  async bench(args) {
    build();
    // Start-up is measured on the command as it is installed.
    await assembleDistribution();
    runApp('bench', args);
  },
  docs(args) {
    build();
    handOver(process.execPath, [join(root, 'scripts/docs.mjs'), ...args]);
  },
  test(args) {
    build();
    handOver('vitest', ['run', ...args]);
  },
  lint(args) {
    install();
    handOver('biome', ['check', '--error-on-warnings', ...args]);
  },
  typecheck() {
    build();
    withPnpm('turbo', 'run', 'typecheck', '--output-logs=errors-only');
    console.error('No type errors.');
  },
  async prepare() {
    // pnpm runs this script at the end of its install, which this script itself starts.
    const { CUTFEM_RUNNING, npm_config_user_agent: agent, npm_command: caller } = process.env;
    if (CUTFEM_RUNNING || (agent?.startsWith('pnpm/') && caller === 'install')) return;
    build();
    await assembleDistribution();
  },
};

const [name, ...args] = process.argv.slice(2);
if (!Object.hasOwn(commands, name)) {
  console.error(`Usage: node scripts/run.mjs ${Object.keys(commands).join('|')} [ARGUMENTS]`);
  process.exit(2);
}
await commands[name](args);
