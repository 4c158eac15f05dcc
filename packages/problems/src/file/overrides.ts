import { spelling } from '@cutfem/expressions';
import { type Item, LocatedError } from './entry.js';
import { parseYaml } from './yaml.js';

type Setting = string | number | boolean | object | null;

/**
 * Values by path, such as `mesh.cells` or `boundary[0].dirichlet`. A string is read as YAML, and
 * `null` removes a key or an entry of a list. As pairs, a path may come more than once.
 */
export type Overrides = Readonly<Record<string, Setting>> | readonly (readonly [string, Setting])[];

const ORIGIN = 'override';
/** The keys whose value may be a single word, which is short for `{ name: word }`. */
const NAMED = ['method', 'solver'];

/** What the file had, before any earlier override of the same item. */
function written(item: Item | undefined): Item | undefined {
  return item?.override ? item.override.replaced : item;
}

/** Whether `keys[place]` is a built-in key, whose letter case does not matter. */
export type IsBuiltIn = (keys: readonly string[], place: number) => boolean;

/** The path, with each built-in key in the letter case that the file uses. */
function respelled(root: Item, keys: readonly string[], isBuiltIn: IsBuiltIn): string[] {
  let item: Item | undefined = root;
  return keys.map((given, place) => {
    const content = item?.content;
    const ignoresCase = content instanceof Map && isBuiltIn(keys, place);
    const key = ignoresCase ? spelling(given, content.keys()) : given;
    if (content instanceof Map) item = content.get(key);
    else item = Array.isArray(content) ? content[Number(key)] : undefined;
    return key;
  });
}

function replace(item: Item | undefined, keys: string[], value: Item, path: string): Item {
  if (!item && value.content === null)
    throw new LocatedError({ origin: ORIGIN }, `There is no such key to remove.`, path);
  if (keys.length === 0) return { ...value, override: { replaced: written(item) } };
  const [key, ...rest] = keys;
  const { origin = ORIGIN } = item ?? {};
  let content = item?.content ?? new Map<string, Item>();
  if (
    typeof content === 'string' &&
    NAMED.some((name) => path.toLowerCase() === `${name}.${key.toLowerCase()}`)
  )
    content = new Map([[key.toLowerCase() === 'name' ? key : 'name', { content, origin }]]);
  if (content instanceof Map) {
    const child = replace(content.get(key), rest, value, path);
    return { ...item, origin, content: new Map(content).set(key, child) };
  }
  if (!Array.isArray(content)) {
    throw new LocatedError(
      { origin: ORIGIN },
      `The value before "${key}" has no parts to set.`,
      path,
    );
  }
  const index = /^\d+$/.test(key) ? Number(key) : Infinity;
  if (index > content.length) {
    throw new LocatedError(
      { origin: ORIGIN },
      `The list has ${content.length} entries, counted from 0, and no "${key}".`,
      path,
    );
  }
  if (rest.length === 0 && value.content === null && index < content.length) {
    const override = { replaced: written(item) };
    return { origin, override, content: content.toSpliced(index, 1) };
  }
  const child = replace(content[index], rest, value, path);
  return { ...item, origin, content: content.toSpliced(index, 1, child) };
}

export function applyOverrides(root: Item, overrides: Overrides, isBuiltIn: IsBuiltIn): Item {
  const pairs: [string, Setting][] = Array.isArray(overrides)
    ? overrides
    : Object.entries(overrides);
  return pairs.reduce((item, [path, value]) => {
    const keys = path
      .normalize()
      .replace(/\[(\d+)\]/g, '.$1')
      .split('.');
    if (keys.includes('') || keys.length > 20)
      throw new LocatedError({ origin: ORIGIN }, `"${path}" is not a path such as mesh.cells.`);
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    // An unset shell variable must not remove a key.
    if (!text?.trim())
      throw new LocatedError(
        { origin: ORIGIN },
        `The value is missing. To remove it, write null.`,
        path,
      );
    const parsed = parseYaml(text, () => `${ORIGIN} of ${path}`);
    return replace(item, respelled(item, keys, isBuiltIn), relabel(parsed), path);
  }, root);
}

function relabel({ content, comma }: Item): Item {
  if (Array.isArray(content)) return { content: content.map(relabel), origin: ORIGIN, comma };
  if (!(content instanceof Map)) return { content, origin: ORIGIN };
  const items = [...content].map(([key, item]): [string, Item] => [key, relabel(item)]);
  return { content: new Map(items), origin: ORIGIN };
}
