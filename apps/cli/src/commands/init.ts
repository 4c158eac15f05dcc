import { existsSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { InputError, spelling, suggestion } from '@cutfem/expressions';
import { problemSchema } from '@cutfem/problems';
import { OutputFolder } from '../output-folder.js';
import { loadPlugins, type PluginFlags } from '../plugins.js';
import { TEMPLATES } from '../templates.js';
import { toJson } from '../terminal.js';

const SCHEMA_FILE = 'cutfem.schema.json';

export async function run(
  path: string,
  flags: PluginFlags & { readonly template: string },
): Promise<void> {
  const names = Object.keys(TEMPLATES);
  const name = spelling(flags.template, names);
  if (!names.includes(name))
    throw new InputError(
      `Unknown template "${name}".${suggestion(name, names)} The templates are ${names.join(', ')}.`,
    );
  if (!/^\.ya?ml$/i.test(extname(path))) {
    const mend = names.includes(path) ? ` For that template, write --template ${path}.` : '';
    throw new InputError(`The file's name must end in .yaml, and "${path}" does not.${mend}`);
  }
  if (existsSync(path)) throw new InputError(`${path} exists already. Choose another name.`);
  const schema = problemSchema(await loadPlugins(flags));
  const folder = new OutputFolder(dirname(path));
  folder.write(
    basename(path),
    `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${TEMPLATES[name]}`,
  );
  folder.write(SCHEMA_FILE, toJson(schema));
  folder.announce();
  console.log(
    `\nEdit it, and solve it with: cutfem solve ${/^[\w./-]+$/.test(path) ? path : 'FILE'} --out out`,
  );
}
