// The API reference, by TypeDoc: a page for each import path, made of the exports' hover text.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Application, ReflectionKind, TSConfigReader } from 'typedoc';
import { load } from 'typedoc-plugin-markdown';
import { kindsOf, Router, Theme } from './theme.mjs';

const NOTICE = '<!-- Written by scripts/api.mjs from the comments in the source. Edit those. -->';
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

const OPTIONS = {
  name: 'API reference',
  readme: beside('introduction.md'),
  mergeReadme: true,
  logLevel: 'Warn',
  // The build has checked the types.
  skipErrorChecking: true,
  excludeInternal: true,
  excludeProtected: true,
  excludeExternals: true,
  externalPattern: ['**/node_modules/**'],
  disableSources: true,
  sortEntryPoints: false,
  sort: ['alphabetical'],
  groupOrder: [
    'Constructors',
    'Functions',
    'Variables',
    'Classes',
    'Properties',
    '*',
    'References',
  ],
  theme: 'compact',
  router: 'compact',
  hidePageHeader: true,
  hideBreadcrumbs: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'none',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  typeDeclarationFormat: 'table',
  propertyMembersFormat: 'table',
  tableColumnSettings: { hideModifiers: true, hideInherited: true, hideOverrides: true },
};

/** A function's comment is on its first signature. */
const hasComment = (item) =>
  [item, item.signatures?.[0], item.getSignature].some((own) => own?.comment?.summary.length > 0);

/**
 * From the declaration file of each import path: a line for each export, the pages by file name, and
 * the exports and members that have no comment. A name that two paths share is described on the
 * later one's page.
 */
export async function reference(entries) {
  const folder = mkdtempSync(join(tmpdir(), 'cutfem-reference-'));
  try {
    const backwards = entries.toReversed();
    const files = backwards.map(({ declarations }) => declarations);
    const [tsconfig, out] = [join(folder, 'tsconfig.json'), join(folder, 'pages')];
    const base = beside('../../tsconfig.base.json');
    writeFileSync(tsconfig, JSON.stringify({ extends: base, files }));
    const specifiers = new Map(entries.map(({ specifier: own }) => [own.split('/').at(-1), own]));
    const app = await Application.bootstrapWithPlugins(
      {
        ...OPTIONS,
        plugin: [load],
        entryPoints: files,
        alwaysCreateEntryPointModule: true,
        tsconfig,
        out,
        pageTitleTemplates: { module: ({ name }) => specifiers.get(name) },
      },
      [new TSConfigReader()],
    );
    app.renderer.defineTheme('compact', Theme);
    app.renderer.defineRouter('compact', Router);
    const project = await app.convert();
    const modules = project.children.toReversed();
    for (const [k, name] of [...specifiers.keys()].entries()) modules[k].name = name;
    for (const group of project.groups) group.children.reverse();
    // A destructured parameter has no name of its own.
    for (const parameter of project.getReflectionsByKind(ReflectionKind.Parameter))
      if (parameter.name === '__namedParameters') parameter.name = 'options';
    await app.generateOutputs(project);
    if (app.logger.hasErrors()) throw new Error('TypeDoc failed.');

    const pathOf = (item) => specifiers.get(item.parent.name);
    const linesOf = (item) => kindsOf(item).map((kind) => `${pathOf(item)} ${item.name} ${kind}`);
    const described = modules.flatMap(({ children }) => children).filter((c) => !c.isReference());
    const bare = (item, name) => [
      ...(hasComment(item) ? [] : [name]),
      ...(item.kindOf(ReflectionKind.ClassOrInterface) ? (item.children ?? []) : []).flatMap(
        (member) => bare(member, `${name}.${member.name}`),
      ),
    ];
    // The manual's tests run every example that is not marked as a fragment.
    const pageIn = (name) =>
      `${NOTICE}\n\n${readFileSync(join(out, name), 'utf8').replace(/^```\w+$/gm, '$& fragment')}`;
    return {
      names: modules.flatMap(({ children }) => [...new Set(children.flatMap(linesOf))].sort()),
      pages: new Map(readdirSync(out).map((name) => [name, pageIn(name)])),
      uncommented: described.flatMap((item) => bare(item, `${pathOf(item)} ${item.name}`)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
