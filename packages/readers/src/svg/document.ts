// From the bytes of an SVG file to its tree of elements. Nothing that it points to is opened.

import { decodeText, InputError } from '@cutfem/expressions';
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { Gunzip } from 'fflate';
import { checkCount, MAX_ELEMENTS, MAX_NESTING } from '../planar/curves.js';
import { expandEntities } from './entities.js';

export interface Element {
  /** Without its prefix. */
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent?: Element;
  /** Those of other namespaces are left out. */
  readonly children: Element[];
  /** In the text. */
  readonly offset: number;
}

export interface Document {
  readonly root: Element;
  readonly byId: ReadonlyMap<string, Element>;
  readonly styleSheets: readonly string[];
  /** As in `Line 3, <path id="a">`. */
  placeOf(element: Element): string;
}

/** Its `href`, with any prefix. */
export function addressOf(attributes: Element['attributes']): string | undefined {
  const key = Object.keys(attributes).find((name) => name.endsWith(':href')) ?? 'href';
  return (attributes.href ?? attributes[key])?.trim();
}

const MAX_INFLATED = 32 * 2 ** 20;

function inflated(bytes: Uint8Array): Uint8Array {
  const whole = new Uint8Array(MAX_INFLATED);
  let length = 0;
  const stream = new Gunzip((chunk) => {
    if (length + chunk.length > MAX_INFLATED)
      throw new InputError('The file inflates to more than 32 MiB, the limit for SVG.');
    whole.set(chunk, length);
    length += chunk.length;
  });
  // A step grows a thousandfold at most.
  const step = 4096;
  try {
    for (let at = 0; at < bytes.length; at += step)
      stream.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('The compressed file is damaged or cut short.');
  }
  return whole.subarray(0, length);
}

function textOf(given: Uint8Array): string {
  const bytes = given[0] === 0x1f && given[1] === 0x8b ? inflated(given) : given;
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  try {
    // A file that was saved again often keeps a declaration that is no longer true.
    return decodeText(bytes, /^utf/i.test(declared ?? '') ? undefined : declared);
  } catch {
    throw new InputError(`The encoding "${declared}" is unknown. Save the file as UTF-8.`);
  }
}

const tooDeep = (): InputError =>
  new InputError(`Elements are nested more than ${MAX_NESTING} deep, which is the limit.`);

function parsed(text: string): XmlElement {
  let tags = 0;
  for (const _ of text.matchAll(/<[^/]/g)) checkCount(++tags, MAX_ELEMENTS, 'elements');
  try {
    // An entity that only HTML knows can stand in a title or a text, which are not read.
    return parseXml(text, { includeOffsets: true, ignoreUndefinedEntities: true })
      .root as XmlElement;
  } catch (error) {
    if (error instanceof RangeError) throw tooDeep();
    if (!(error instanceof XmlError)) throw error;
    const isCut = text.includes('<svg') && !/<\/(\w+:)?svg\s*>/.test(text.slice(-1000));
    const reason = error.message.split('\n')[0].slice(0, 200);
    throw new InputError(
      `The file is ${isCut ? 'cut short or ' : ''}not well-formed XML: ${reason}.`,
    );
  }
}

export function readDocument(bytes: Uint8Array): Document {
  // The declaration has done its work, and may stand after blank lines or a comment.
  const undeclared = textOf(bytes).replace(/<\?xml\s[^>]{0,200}>/, (own) => own.replace(/./g, ' '));
  const text = expandEntities(undeclared);
  const byId = new Map<string, Element>();
  const styleSheets: string[] = [];
  const convert = (node: XmlElement, depth: number, parent?: Element): Element => {
    if (depth > MAX_NESTING) throw tooDeep();
    const { attributes } = node;
    const tag = node.name.slice(node.name.indexOf(':') + 1);
    const element: Element = { tag, attributes, parent, children: [], offset: node.start };
    const id = attributes.id ?? attributes['xml:id'];
    if (id && !byId.has(id)) byId.set(id, element);
    if (tag === 'style') styleSheets.push(node.text);
    for (const child of node.children) {
      if (child instanceof XmlElement && isSvg(child))
        element.children.push(convert(child, depth + 1, element));
    }
    return element;
  };
  const root = convert(parsed(text), 0);
  if (root.tag !== 'svg') throw new InputError(`The root element is <${root.tag}>, not <svg>.`);
  const placeOf = ({ tag, attributes: { id }, offset }: Element): string =>
    `Line ${text.slice(0, offset).split('\n').length}, <${tag}${id ? ` id="${id}"` : ''}>`;
  checkCopies(root, byId);
  return { root, byId, styleSheets, placeOf };
}

/** Counts the copies that `use` elements ask for, before any is made. */
function checkCopies(root: Element, byId: ReadonlyMap<string, Element>): void {
  const sizes = new Map<Element, number>();
  const sizeOf = (element: Element | undefined, depth = 0): number => {
    if (!element || depth > MAX_NESTING) return 0;
    if (!sizes.has(element)) {
      sizes.set(element, 0);
      const { tag, attributes, children } = element;
      const inner = tag === 'use' ? [byId.get(addressOf(attributes)?.slice(1) ?? '')] : children;
      sizes.set(
        element,
        inner.reduce((sum, own) => sum + sizeOf(own, depth + 1), 1),
      );
    }
    return sizes.get(element) as number;
  };
  checkCount(sizeOf(root), MAX_ELEMENTS, 'elements, counting every copy');
}

/** An element with neither a prefix nor a namespace is taken for SVG's, as it is within HTML. */
function isSvg(node: XmlElement): boolean {
  const colon = node.name.indexOf(':');
  const key = colon < 0 ? 'xmlns' : `xmlns:${node.name.slice(0, colon)}`;
  for (let own: unknown = node; own instanceof XmlElement; own = own.parent) {
    const space = own.attributes[key];
    if (space !== undefined) return space === '' || /w3\.org\/.*svg/i.test(space.slice(0, 100));
  }
  return colon < 0;
}
