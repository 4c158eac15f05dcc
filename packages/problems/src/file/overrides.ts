import { type Item, LocatedError } from './entry.js';
import { parseYaml } from './yaml.js';

/** Values by path, such as `mesh.cells` or `boundary[0].dirichlet`. A string is read as YAML. */
export type Overrides = Readonly<Record<string, string | number | boolean | object | null>>;

const ORIGIN = 'override';
/** Where a word is short for `{ name: word }`. */
const NAMED = ['method', 'solver'];

function replace(item: Item | undefined, keys: string[], value: Item, path: string): Item {
  if (keys.length === 0) return { ...value, override: { replaced: item } };
  const [key, ...rest] = keys;
  const { origin = ORIGIN } = item ?? {};
  let content = item?.content ?? new Map<string, Item>();
  if (typeof content === 'string' && NAMED.some((name) => path === `${name}.${key}`))
    content = new Map([['name', { content, origin }]]);
  if (content instanceof Map) {
    const child = replace(content.get(key), rest, value, path);
    return { ...item, origin, content: new Map(content).set(key, child) };
  }
  if (!Array.isArray(content)) {
    throw new LocatedError(`${ORIGIN}: ${path}: The value before "${key}" has no parts to set.`);
  }
  const index = /^\d+$/.test(key) ? Number(key) : Infinity;
  if (index > content.length) {
    throw new LocatedError(
      `${ORIGIN}: ${path}: The list has ${content.length} entries, counted from 0, and no "${key}".`,
    );
  }
  const child = replace(content[index], rest, value, path);
  return { ...item, origin, content: content.toSpliced(index, 1, child) };
}

export function applyOverrides(root: Item, overrides: Overrides): Item {
  return Object.entries(overrides).reduce((item, [path, value]) => {
    const keys = path.replace(/\[(\d+)\]/g, '.$1').split('.');
    if (keys.includes('') || keys.length > 20)
      throw new LocatedError(`${ORIGIN}: "${path}" is not a path such as mesh.cells.`);
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    const { content } = parseYaml(text, () => `${ORIGIN} of ${path}`);
    return replace(item, keys, relabel({ content, origin: ORIGIN }), path);
  }, root);
}

function relabel({ content }: Item): Item {
  if (Array.isArray(content)) return { content: content.map(relabel), origin: ORIGIN };
  if (!(content instanceof Map)) return { content, origin: ORIGIN };
  const items = [...content].map(([key, item]): [string, Item] => [key, relabel(item)]);
  return { content: new Map(items), origin: ORIGIN };
}
