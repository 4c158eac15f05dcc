/** The last part of a path from any system, with its accents composed. */
export function baseName(path: string): string {
  return path.replace(/^.*[/\\]/s, '').normalize();
}
