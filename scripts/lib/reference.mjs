// The API reference in Markdown: a page for each import path, made of the exports' hover text.
import { describe } from './comments.mjs';

const NOTICE = '<!-- Written by scripts/api.mjs from the comments in the source. Edit those. -->';
const ROOT = 'cutfem';

const fileOf = (specifier) => `${specifier.split('/').at(-1)}.md`;
const titleOf = ({ kind, name }) => `${kind} ${name}`;
const linkTo = (item, page = '') =>
  `[${item.name}](${page}#${titleOf(item).toLowerCase().replace(' ', '-')})`;

/** Values and then types, by name. A function's overloads are one item. */
function itemsOf(exports) {
  const items = new Map();
  for (const entry of exports) {
    const item = items.get(titleOf(entry)) ?? { ...entry, declarations: [] };
    item.declarations.push(describe(entry));
    items.set(titleOf(entry), item);
  }
  const keyOf = ({ kind, name }) => `${Number(kind === 'type')} ${name.toLowerCase()} ${name}`;
  return [...items.values()].sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

/** A comment's examples need not be whole programs, and its `<` and `*` are not markup. */
function prose(comment) {
  return comment
    .split(/(```[\s\S]*?```|`[^`]*`)/)
    .map((part, k) =>
      k % 2 ? part.replace(/^```(\w+)$/m, '```$1 fragment') : part.replace(/[*]|<(?=\w)/g, '\\$&'),
    )
    .join('');
}

function memberLine({ code, comment }) {
  const span = code.includes('`') ? `\`\` ${code} \`\`` : `\`${code}\``;
  return comment ? `- ${span}  \n  ${prose(comment).replaceAll('\n', '\n  ')}` : `- ${span}`;
}

function section(item, homes) {
  const blocks = item.declarations.flatMap(({ code, comment, members }) => [
    `\`\`\`ts fragment\n${code}\n\`\`\``,
    prose(comment),
    members.map(memberLine).join('\n'),
  ]);
  const codes = item.declarations.map(({ code }) => code).join(' ');
  const types = [...new Set(codes.match(/\b[A-Z]\w+/g))].filter((name) => name !== item.name);
  const links = types.flatMap((name) => homes.get(name) ?? []).join(', ');
  return [`## ${titleOf(item)}`, ...blocks, links && `See ${links}.`].filter(Boolean).join('\n\n');
}

function contents(links) {
  const line = (label, isType) => {
    const own = links.filter(({ kind }) => (kind === 'type') === isType).map(({ link }) => link);
    return own.length > 0 ? [`**${label}:** ${own.join(', ')}`] : [];
  };
  return [...line('Values', false), ...line('Types', true)];
}

/**
 * From each import path's `exports`: the pages by file name, and the exports and members that have
 * no comment. A name that the root shares with a subpath is described on the subpath's page.
 */
export function reference(entries) {
  const paths = entries.map(({ specifier, exports }) => ({ specifier, items: itemsOf(exports) }));
  const homeOf = (item) =>
    paths.findLast(({ items }) => items.some(({ statement }) => statement === item.statement));
  const placed = paths.flatMap((path) =>
    path.items.filter((item) => homeOf(item) === path).map((item) => ({ ...item, path })),
  );
  const linkHome = ({ statement }) => {
    const item = placed.find((own) => own.statement === statement);
    return linkTo(item, fileOf(item.path.specifier));
  };
  const homes = new Map(placed.map((item) => [item.name, linkHome(item)]));

  const pages = new Map();
  const write = (file, blocks) => {
    const text = `${[NOTICE, ...blocks].join('\n\n')}\n`;
    pages.set(file, text.replaceAll(`](${file}#`, '](#'));
  };
  for (const path of paths) {
    write(fileOf(path.specifier), [
      `# ${path.specifier}`,
      ...contents(path.items.map((item) => ({ kind: item.kind, link: linkHome(item) }))),
      ...placed.filter((item) => item.path === path).map((item) => section(item, homes)),
    ]);
  }
  write('README.md', [
    '# API reference',
    `\`${ROOT}\` has the common names, and each layer has all of its own under a subpath. An editor shows the same text on hover. A member that it marks \`@internal\` is not listed here, and may change.`,
    paths.map(({ specifier }) => `- [${specifier}](${fileOf(specifier)})`).join('\n'),
  ]);

  const nameOf = ({ path, name }) => `${path.specifier} ${name}`;
  const bareMembers = (item) =>
    item.declarations
      .flatMap(({ members }) => members)
      .filter(({ comment }) => !comment)
      .map(({ name }) => `${nameOf(item)}.${name}`);
  return {
    pages,
    bareExports: placed.filter(({ declarations }) => !declarations[0].comment).map(nameOf),
    bareMembers: placed.flatMap(bareMembers),
  };
}
