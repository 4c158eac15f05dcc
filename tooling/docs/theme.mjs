// A compact Markdown theme: each export and member is its signature and its comment.
import { ReflectionKind } from 'typedoc';
import { MarkdownTheme, ModuleRouter } from 'typedoc-plugin-markdown';

const KINDS = new Map([
  [ReflectionKind.Class, 'class'],
  [ReflectionKind.Function, 'function'],
  [ReflectionKind.Variable, 'const'],
  [ReflectionKind.Enum, 'enum'],
  [ReflectionKind.Namespace, 'namespace'],
  [ReflectionKind.Interface, 'type'],
  [ReflectionKind.TypeAlias, 'type'],
]);

const targetOf = (item) => (item.isReference() ? item.getTargetReflectionDeep() : item);
const kindOf = (item) => KINDS.get(targetOf(item).kind);

/** What an exported name is. It may be both a value and a type. */
export function kindsOf(item) {
  const { name, parent } = targetOf(item);
  return parent.children.filter((own) => own.name === name).map(kindOf);
}

const isExport = (item) => item.parent?.kindOf(ReflectionKind.Module);

/** An export's heading has its kind, so that links tell `grid` from `Grid`. */
export class Router extends ModuleRouter {
  buildAnchors(item, page) {
    super.buildAnchors(item, page);
    if (!isExport(item)) return;
    const anchor = `${kindOf(item)}-${item.name.toLowerCase()}`;
    this.anchors.set(item, anchor);
    this.fullUrls.set(item, `${this.fullUrls.get(page)}#${anchor}`);
  }
}

export class Theme extends MarkdownTheme {
  getRenderContext(page) {
    const context = super.getRenderContext(page);
    const { partials } = context;
    const { members, memberTitle, signature } = partials;
    const link = (item) => `[${item.name}](${context.urlTo(targetOf(item))})`;
    Object.assign(partials, {
      memberTitle: (item) => (isExport(item) ? `${kindOf(item)} ${item.name}` : memberTitle(item)),
      members: (items, options) =>
        items[0]?.isReference() ? items.map(link).join(', ') : members(items, options),
      accessor: ({ getSignature }, options) =>
        signature(getSignature, { ...options, accessor: 'get' }),
      // The signature has shown these.
      signatureReturns: () => '',
      inheritance: () => '',
    });
    return context;
  }
}
