// Loads the modules that `--plugin` names. They are the user's own code, and run with the user's rights.

import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError } from '@cutfem/expressions';
import type { Plugin } from '@cutfem/problems';

export interface PluginFlags {
  readonly plugin?: readonly string[];
}

/** The name of a package, as a module at some place would import it. */
async function packageUrl(name: string, importer: string): Promise<string | undefined> {
  const { resolve } = await import('import-meta-resolve');
  try {
    return resolve(name, importer);
  } catch {
    return undefined;
  }
}

async function load(name: string): Promise<Plugin> {
  const isFile = existsSync(name) && /\.[cm]?[jt]s$/.test(name);
  const url = isFile ? pathToFileURL(name).href : await packageUrl(name, pathToFileURL('./').href);
  if (!url?.startsWith('file:') || !existsSync(new URL(url)))
    throw new InputError(
      `The plugin "${name}" is neither a JavaScript file nor an installed package.`,
    );
  const { default: plugin } = await import(url).catch((cause: Error) => {
    throw new InputError(`The plugin "${name}" failed to load: ${cause.message}`, { cause });
  });
  // The classes of two copies differ, so neither would know the other's domains and forms.
  const library = await packageUrl('cutfem', url);
  if (library && (await import(library)).InputError !== InputError)
    throw new InputError(
      `The plugin "${name}" imports another copy of cutfem than this command's. Run the command of its project, as "npx cutfem".`,
    );
  if (typeof plugin === 'object' && plugin !== null) return plugin;
  throw new InputError(
    `The plugin "${name}" needs a default export, such as { methods: { poisson: [mine] } }.`,
  );
}

export function loadPlugins({ plugin = [] }: PluginFlags): Promise<Plugin[]> {
  return Promise.all([...new Set(plugin)].map(load));
}
