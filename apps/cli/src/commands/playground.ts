import { OutputFolder } from '../output-folder.js';
import { serve } from '../playground/server.js';
import { kernelFiles, pageFiles } from '../playground/site.js';
import { warn } from '../terminal.js';

interface Flags {
  readonly port: number;
  readonly out?: string;
  readonly step: boolean;
}

export async function run({ port, out, step }: Flags): Promise<void> {
  const kernel = step ? [...kernelFiles()] : [];
  if (step && kernel.length === 0)
    warn(['Open CASCADE is not installed, so the playground will read no STEP file.']);
  const site = new Map([...pageFiles(), ...kernel]);
  if (out === undefined) {
    console.log(`The playground is at ${await serve(site, port)}\nPress Ctrl+C to stop it.`);
    return;
  }
  const folder = new OutputFolder(out);
  for (const [path, read] of site) folder.write(path, read());
  folder.announce();
}
