// The commands and their flags. Each command's code loads only when it runs.

import { Command, Option } from 'commander';
import * as parse from './arguments.js';
import { version } from './version.js';

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  cutfem ${line}`).join('\n')}`;
}

function withPlugins(command: Command): Command {
  return command.option(
    '--plugin <module>',
    'a file or a package with your own equations, methods, elements or shapes; may be repeated',
    (name: string, earlier: string[] = []) => [...earlier, name],
  );
}

function withProblemFlags(command: Command): Command {
  return withPlugins(command)
    .argument('<file>', 'a problem file, in YAML or JSON')
    .option('--degree <p>', 'the polynomial degree', parse.wholeNumber(1))
    .option('--method <name>', 'one of "cutfem methods"; converge compares several, as a,b,c')
    .option('--rule <name>', 'how cut cells are integrated; a wrong name lists those for the shape')
    .option('--set <path=value>', 'set any key of the file; may be repeated', parse.setting)
    .option('--json', 'print the result as JSON');
}

function withSolveFlags(command: Command): Command {
  return withProblemFlags(command)
    .option('--solver <name>', 'the linear solver: auto, direct, multigrid, …')
    .option(
      '--threads <n>',
      'the most threads to use; by default all cores, if the problem is large',
      parse.wholeNumber(1),
    );
}

function withSweepFlags(command: Command): Command {
  return command
    .option('--shard <i/n>', 'with --out: do only the i-th of n shares of the work', parse.shard)
    .option('--resume', 'with --out: skip what is done there; this also merges shards');
}

/** A level set such as `-x + 1` looks like a short flag. A leading space makes it an argument. */
export function shieldFormulas(args: readonly string[]): string[] {
  if (args[0] !== 'integrate') return [...args];
  const isValue = (k: number): boolean => /^--(box|of|cells|order|rule|out)$/.test(args[k - 1]);
  return args.map((arg, k) =>
    /^-[^-]/.test(arg) && arg !== '-h' && !isValue(k) ? ` ${arg}` : arg,
  );
}

export function program(): Command {
  const root = new Command('cutfem')
    .description('Solve PDEs at high order on any shape, without meshing.')
    .version(version())
    .exitOverride()
    .showHelpAfterError('Add --help for the usage.')
    .addHelpText(
      'after',
      `${examples('init heat.yaml', 'solve heat.yaml --out out', 'solve heat.yaml --tolerance 1e-4', 'converge heat.yaml --cells 16,32,64', 'verify heat.yaml', 'playground')}\n
Exit status: 0 done; 1 a check failed or no answer was reached; 2 bad input.`,
    );

  withPlugins(root.command('init'))
    .description('write a commented problem file to start from, and its schema for editors')
    .argument('[file]', 'where to write it', 'problem.yaml')
    .option(
      '--template <name>',
      'poisson, elasticity, stokes, darcy, convection-diffusion or custom',
      'poisson',
    )
    .addHelpText('after', examples('init', 'init plate.yaml --template elasticity'))
    .action(async (file, flags) => (await import('./commands/init.js')).run(file, flags));

  withSolveFlags(root.command('solve'))
    .description('solve a problem file')
    .option(
      '--tolerance <error>',
      'the relative error that each output must reach; by default it aims at 0.01',
      parse.positiveNumber,
    )
    .option(
      '--max-unknowns <n>',
      'how far to refine; by default 2e6 in 2D, and in 3D 1e6 if memory allows',
      parse.wholeNumber(1),
    )
    .option('--no-adapt', 'solve on exactly the grid that is given')
    .option('--matrix', 'with --out: also write the linear system, in Matrix Market files')
    .option('--rhs <file>', 'for a matrix in a .mtx file: the right-hand side')
    .option('--petsc <options>', 'with --solver petsc: options for PETSc, as "-pc_type hypre"')
    .option(
      '--cells <n[,n…]>',
      'the grid to start from: cells per side, or along each axis',
      parse.counts,
    )
    .option('--out <dir>', 'write report.html, result.json, solution.vtu, pictures and tables')
    .addHelpText(
      'after',
      examples(
        'solve heat.yaml --cells 128 --degree 3 --out out',
        'solve heat.yaml --tolerance 1e-4',
        'solve heat.yaml --set parameters.conductivity=2 --json',
      ),
    )
    .action(async (file, flags) =>
      (
        await (/\.mtx$/i.test(file)
          ? import('./commands/solve-matrix.js')
          : import('./commands/solve.js'))
      ).run(file, flags),
    );

  withSweepFlags(withSolveFlags(root.command('converge')))
    .description('solve on several meshes, for orders of convergence and extrapolated outputs')
    .requiredOption('--cells <n,n…>', 'the meshes, by cells per side', parse.counts)
    .option('--expect <field.norm=order>', 'exit with 1 if the order is lower', parse.expectations)
    .option('--out <dir>', 'write report.html, result.json, tables and a log-log plot')
    .addHelpText(
      'after',
      examples(
        'converge problem.yaml --cells 16,32,64 --expect u.l2=2.9 --expect u.h1=1.9',
        'converge problem.yaml --cells 16,32,64 --method nitsche,aggregated --out out',
      ),
    )
    .action(async (file, flags) => (await import('./commands/converge.js')).run(file, flags));

  withProblemFlags(root.command('verify'))
    .description(
      "audit a problem's form: its consistency, its orders, and its stability on any cut",
    )
    .option('--cells <n,n…>', 'the meshes; by default three to five coarse ones', parse.counts)
    .option(
      '--shifts <n>',
      'how many shifts of the first mesh; by default 20 in 2D and 8 in 3D',
      parse.wholeNumber(2),
    )
    .option('--out <dir>', 'write report.html, result.json, tables and plots')
    .addHelpText(
      'after',
      examples(
        'verify my-form.yaml --out out',
        'verify my-form.yaml --degree 3 --shifts 100 --json',
      ),
    )
    .action(async (file, flags) => (await import('./commands/verify.js')).run(file, flags));

  withPlugins(root.command('integrate'))
    .description('integrate over a shape and over its boundary')
    .argument(
      '<geometry>',
      'a level-set formula, negative inside; an SVG, DXF, STL or STEP file; or a problem file',
    )
    .option('--box <x0,x1,y0,y1[,z0,z1]>', 'the box round the shape', parse.box)
    .option('--of <formula>', 'the integrand', '1')
    .option('--cells <n[,n…]>', 'cells per side, or along each axis', parse.counts)
    .option('--order <q>', 'the exact degree; by default enough for 1e-9', parse.wholeNumber(0))
    .option('--rule <name>', 'how cut cells are integrated; a wrong name lists those for the shape')
    .option('--json', 'print the result as JSON')
    .option('--out <dir>', 'write result.json')
    .addHelpText(
      'after',
      examples(
        'integrate part.step',
        'integrate "x^2 + y^2 - 1" --box -1,1,-1,1',
        'integrate "hypot(x, y, z) - 1" --box -1,1,-1,1,-1,1 --of "z^2" --cells 8 --order 6',
      ),
    )
    .action(async (shape, flags) => (await import('./commands/integrate.js')).run(shape, flags));

  withPlugins(root.command('inspect'))
    .description("print a shape's size, centroid and inertia, and list and draw its named parts")
    .argument('<file>', 'an SVG, DXF, STL or STEP file, or a problem file')
    .option('--cells <n>', 'cells along the longest side', parse.wholeNumber(1))
    .option('--json', 'print the result as JSON')
    .option('--out <dir>', 'write result.json, and pictures of the parts with their names')
    .addHelpText('after', examples('inspect part.step --out out', 'inspect problem.yaml --json'))
    .action(async (file, flags) => (await import('./commands/inspect.js')).run(file, flags));

  withSweepFlags(root.command('study'))
    .description("run the papers' studies, and check what each must show")
    .argument('[ids...]', 'ids or prefixes of ids; by default all')
    .option('--list', 'list the studies without running them')
    .option(
      '--threads <n>',
      'the most studies to run at once; by default all cores',
      parse.wholeNumber(1),
    )
    .option('--quick', 'use the small sizes that the tests use')
    .option('--json', 'print the results as JSON')
    .option('--out <dir>', 'write report.html, result.json, and tables and plots for each study')
    .addHelpText('after', examples('study --list', 'study no-cut --quick --out out'))
    .action(async (ids, flags) => (await import('./commands/study.js')).run(ids, flags));

  withPlugins(root.command('methods'))
    .description('list the methods that --method can choose')
    .argument('[name]', "show one method's parameters")
    .option('--degree <p>', 'the degree that the defaults are for', parse.wholeNumber(1))
    .option('--json', 'print the list as JSON')
    .addHelpText('after', examples('methods', 'methods aggregated --degree 3'))
    .action(async (name, flags) => (await import('./commands/methods.js')).run(name, flags));

  root
    .command('playground')
    .description('edit and solve problems in a browser')
    .option('--port <n>', 'the port on this machine; 0 for any that is free', parse.port, 8641)
    .addOption(
      new Option(
        '--out <dir>',
        'write the playground as a static site, and serve nothing',
      ).conflicts('port'),
    )
    .option('--no-step', 'leave out the STEP kernel, which has 23 MB and is under the LGPL')
    .addHelpText(
      'after',
      examples('playground', 'playground --port 3000', 'playground --out site --no-step'),
    )
    .action(async (flags) => (await import('./commands/playground.js')).run(flags));

  return root;
}
