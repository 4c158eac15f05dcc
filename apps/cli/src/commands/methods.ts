import { InputError, spelling, suggestion } from '@cutfem/expressions';
import { listMethods, type MethodDescription } from '@cutfem/forms';
import { textTable } from '@cutfem/reports';
import { loadPlugins, type PluginFlags } from '../plugins.js';
import { labelled, toJson } from '../terminal.js';

interface Flags extends PluginFlags {
  readonly degree?: number;
  readonly json?: boolean;
}

function overview(all: readonly MethodDescription[]): string {
  const rows = all.map(({ name, solves, conditions, summary }) => ({
    method: name,
    solves: solves.join(', '),
    conditions: conditions.length === 3 ? 'any' : conditions.join(', '),
    summary,
  }));
  return `${textTable(rows)}\n\nFor a method's parameters: cutfem methods NAME`;
}

function details(method: MethodDescription, degree: number): string {
  const { name, summary, solves, conditions, parameters } = method;
  const facts = labelled([
    ['solves', solves.join(', ')],
    ['conditions', conditions.join(', ')],
  ]);
  const defaults = labelled(Object.entries(parameters).map(([key, value]) => [key, String(value)]));
  return `${name}: ${summary}\n\n${facts}\n\nParameters, with their defaults at degree ${degree}\n${defaults}`;
}

export async function run(name: string | undefined, flags: Flags): Promise<void> {
  const { degree = 2, json } = flags;
  const all = listMethods(degree, await loadPlugins(flags));
  if (name === undefined) {
    process.stdout.write(json ? toJson(all) : `${overview(all)}\n`);
    return;
  }
  const names = all.map((known) => known.name);
  const method = all[names.indexOf(spelling(name, names))];
  if (!method) throw new InputError(`Unknown method "${name}".${suggestion(name, names)}`);
  process.stdout.write(json ? toJson(method) : `${details(method, degree)}\n`);
}
