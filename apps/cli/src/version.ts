import { existsSync, readFileSync } from 'node:fs';

export function version(): string {
  // The root manifest, as seen from an installed package and from a checkout.
  const manifests = ['../../package.json', '../../../package.json'].map(
    (path) => new URL(path, import.meta.url),
  );
  return JSON.parse(readFileSync(manifests.find(existsSync) as URL, 'utf8')).version;
}
