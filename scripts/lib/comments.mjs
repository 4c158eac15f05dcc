// What a declaration shows its users: its hover text, its signature and its public members.

/** The text of the doc comment just before a node, with its paragraphs each on one line. */
function commentOf({ text, comments }, node) {
  const last = comments.findLast(({ end }) => end <= node.start);
  if (!last?.value.startsWith('*') || text.slice(last.end, node.start).trim() !== '') return '';
  return last.value
    .replace(/^[ \t]*\* ?/gm, '')
    .replace(/\{@link (\S+)\}/g, '`$1`')
    .split(/(```[\s\S]*?```)/)
    .map((part, k) => (k % 2 ? part : part.replace(/(?<=\S) *\n(?![\n-]| *$) */g, ' ')))
    .join('')
    .trim();
}

/** Code on one line, without its comments. */
function codeOf({ text }, start, end) {
  return text
    .slice(start, end)
    .replace(/\/\*\*[\s\S]*?\*\//g, '')
    .replace(/import\(['"][^'"]*['"]\)\./g, '')
    .replace(/^(export )?(declare )?/, '')
    .replace(/readonly (?=\w+\??:)/g, '')
    .replace(/\s+/g, ' ')
    .replace(/[;,] \}/g, ' }')
    .replace(/[; ]+$/, '');
}

function membersOf(module, body) {
  return body.body
    .filter(({ accessibility }) => (accessibility ?? 'public') === 'public')
    .filter(({ key }) => key?.type !== 'PrivateIdentifier')
    .map((node) => ({
      name: node.key?.name ?? 'its signature',
      code: codeOf(module, node.start, node.end).replace(/^get (\w+)\(\)/, '$1'),
      comment: commentOf(module, node),
      isConstructor: node.kind === 'constructor',
    }))
    .filter(({ comment }) => !comment.includes('@internal'));
}

/** One of `exportsOf`, as `{ code, comment, members }`. A class that is exported as a type has no constructor. */
export function describe({ kind, module, statement }) {
  if (!statement) return { code: '', comment: '', members: [] };
  const { body } = statement.declaration ?? statement;
  const members = body ? membersOf(module, body) : [];
  return {
    code: codeOf(module, statement.start, body?.start ?? statement.end),
    comment: commentOf(module, statement),
    members: members.filter(({ isConstructor }) => kind === 'class' || !isConstructor),
  };
}
