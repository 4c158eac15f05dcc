// Walks the elements as a renderer would, and gathers what they fill.

import { InputError } from '@cutfem/expressions';
import { type Bezier, type Drawing, partNameFrom, tightBoundsOf } from '@cutfem/geometry';
import { type Affine, compose, IDENTITY, moved, scaling, translation } from '../planar/affine.js';
import { checkCount, MAX_CURVES, MAX_ELEMENTS, MAX_NESTING, Tally } from '../planar/curves.js';
import { type Context, inherited, isDisplayed, passesConditions, rootContext } from './context.js';
import { addressOf, type Document, type Element } from './document.js';
import { measure, rectangle, SHAPES, shapeLoops } from './shapes.js';
import type { Properties, Styles } from './style.js';
import {
  aboutOrigin,
  type Box,
  fitted,
  isClear,
  isWhite,
  isZero,
  transformOf,
  viewBoxOf,
} from './values.js';

const GROUPS = new Set(['g', 'a', 'switch', 'svg', 'use']);
const UNREAD = new Map([
  ['text', 'text'],
  ['flowRoot', 'text'],
  ['image', 'image'],
  ['foreignObject', 'foreign object'],
]);

const isDrawn = ({ tag }: Element): boolean =>
  SHAPES.has(tag) || GROUPS.has(tag) || UNREAD.has(tag);

/** An error that already says which element is at fault. */
class PlacedError extends InputError {}

function curvesOf(drawing: Drawing): Bezier[] {
  if ('loops' in drawing) return drawing.loops.flat();
  return 'union' in drawing ? drawing.union.flatMap(curvesOf) : curvesOf(drawing.clipped);
}

export class Painter {
  readonly ignored = new Tally();
  hasStrokes = false;
  hasWhite = false;
  hasColour = false;
  private curves = 0;
  private visits = 0;
  private characters = 0;
  /** The elements being drawn, which nothing within them may refer to. */
  private readonly open = new Set<Element>();

  constructor(
    private readonly document: Document,
    private readonly styles: Styles,
  ) {}

  /** The shapes, whose union is the drawing. `user` is the `use` that refers to the element. */
  draw(element: Element, outer: Context, user?: Properties): Drawing[] {
    checkCount(++this.visits, MAX_ELEMENTS, 'elements, counting every copy');
    if (!(isDrawn(element) || (user && element.tag === 'symbol'))) return [];
    return this.within(element, () => {
      const own = this.styles.of(element);
      if (!isDisplayed(own, outer)) return [];
      const named = element.parent && own.id && !user?.id ? partNameFrom(own.id, 'id') : outer.name;
      const local = { ...inherited(outer, own), name: named };
      let box: Box | undefined;
      const boxOf = (): Box => {
        box ??= this.boxOf(
          this.content(element, own, { ...local, map: IDENTITY, isMeasured: true }, user),
        );
        return box;
      };
      const context = { ...local, map: compose(outer.map, this.transform(own, local, boxOf)) };
      if (own.mask && own.mask !== 'none') this.ignore('mask', context);
      return this.clipped(this.content(element, own, context, user), own, context, boxOf);
    });
  }

  private within(element: Element, draw: () => Drawing[]): Drawing[] {
    try {
      if (this.open.has(element)) throw new InputError('It refers to itself, so it never ends.');
      checkCount(this.open.size, MAX_NESTING, 'levels of groups and references');
      // Each copy reads the attributes again.
      for (const text of Object.values(this.styles.of(element)))
        this.characters += 8 + (text?.length ?? 0);
      checkCount(this.characters, 2 ** 26, 'characters of attributes, counting every copy');
      this.open.add(element);
      const drawings = draw();
      this.open.delete(element);
      return drawings;
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof PlacedError) throw error;
      throw new PlacedError(`${this.document.placeOf(element)}: ${error.message}`);
    }
  }

  private ignore(kind: string, { isMeasured, isClip }: Context): void {
    if (!isMeasured) this.ignored.add(isClip ? `clipping ${kind}` : kind);
  }

  private boxOf(drawings: Drawing[]): Box {
    const curves = curvesOf({ union: drawings });
    const [x0, y0, x1, y1] = curves.length > 0 ? tightBoundsOf(curves) : [0, 0, 0, 0];
    return [x0, y0, x1 - x0, y1 - y0];
  }

  private transform(own: Properties, context: Context, boxOf: () => Box): Affine {
    if (!own.transform) return IDENTITY;
    const isOwnBox = /^(fill|content|stroke|border)-box$/.test(own['transform-box'] ?? '');
    const box = isOwnBox ? boxOf() : [0, 0, context.width, context.height];
    return aboutOrigin(
      transformOf(own.transform),
      own['transform-origin'] || '0 0',
      box,
      context.fontSize,
    );
  }

  private content(
    element: Element,
    own: Properties,
    context: Context,
    user?: Properties,
  ): Drawing[] {
    const { tag, children, parent } = element;
    if (SHAPES.has(tag)) return this.shape(tag, own, context);
    if (tag === 'use') return this.copy(own, context);
    if (tag === 'symbol' || (tag === 'svg' && parent))
      return this.viewport(element, own, context, user);
    const unread = UNREAD.get(tag);
    if (unread) {
      this.ignore(unread, context);
      return [];
    }
    const isChosen = (child: Element): boolean =>
      isDrawn(child) && passesConditions(child.attributes);
    this.visits += tag === 'switch' ? children.length : 0;
    const drawn = tag === 'switch' ? children.filter(isChosen).slice(0, 1) : children;
    return drawn.flatMap((child) => this.draw(child, context));
  }

  private shape(tag: string, own: Properties, context: Context): Drawing[] {
    const { paint, isClip, isMeasured } = context;
    if (!isMeasured && /^(hidden|collapse)$/.test(paint.visibility)) return [];
    if (!isClip && !isMeasured) {
      if (!isClear(paint.stroke)) {
        this.ignore('stroke', context);
        this.hasStrokes = true;
      }
      if (isClear(paint.fill) || isZero(paint['fill-opacity'])) return [];
      if (isWhite(paint.fill)) this.hasWhite = true;
      else this.hasColour = true;
    }
    const rule = paint[isClip ? 'clip-rule' : 'fill-rule'] === 'evenodd' ? 'evenodd' : 'nonzero';
    return [{ loops: this.placed(shapeLoops(tag, own, context), context), rule }];
  }

  private placed(loops: readonly Bezier[][], { map, name }: Context): Bezier[][] {
    for (const loop of loops) this.curves += loop.length;
    checkCount(this.curves, MAX_CURVES, 'curves, counting every copy');
    return loops.map((loop) => moved(loop, map).map((curve) => curve.named(name)));
  }

  private target(address: string, kind: string, context: Context): Element | undefined {
    const isLocal = address.startsWith('#');
    const element = isLocal ? this.document.byId.get(address.slice(1)) : undefined;
    if (!element) this.ignore(`${isLocal ? 'missing' : 'external'} ${kind}`, context);
    return element;
  }

  private copy(own: Properties, context: Context): Drawing[] {
    const target = this.target(addressOf(own) ?? '#', 'element', context);
    const [x, y] = ['x', 'y'].map((name) => measure(own, name, context) ?? 0);
    const map = compose(context.map, translation(x, y));
    return target ? this.draw(target, { ...context, map }, own) : [];
  }

  private viewport(
    element: Element,
    own: Properties,
    context: Context,
    user?: Properties,
  ): Drawing[] {
    const viewBox = viewBoxOf(own.viewBox);
    const [x, y] = ['x', 'y'].map((name) => measure(own, name, context) ?? 0);
    const [width, height] = (['width', 'height'] as const).map((name, axis) => {
      const given =
        measure(user ?? {}, name, context) ?? measure(own, name, context) ?? context[name];
      return Number.isNaN(given) ? (viewBox?.[2 + axis] ?? NaN) : given;
    });
    const inner = viewBox ?? [0, 0, width, height];
    if ([width, height, inner[2], inner[3]].some((side) => side <= 0)) return [];
    const fit = viewBox ? fitted(viewBox, width, height, own.preserveAspectRatio) : IDENTITY;
    const map = compose(context.map, translation(x, y), fit);
    const within = { ...context, map, width: inner[2], height: inner[3] };
    const union = element.children.flatMap((child) => this.draw(child, within));
    if (/^(visible|auto)$/.test(own.overflow ?? '') || Number.isNaN(width + height)) return union;
    const loops = this.placed([rectangle([x, y, width, height])], context);
    return [{ clipped: { union }, by: { loops, rule: 'nonzero' } }];
  }

  private clipped(
    union: Drawing[],
    own: Properties,
    context: Context,
    boxOf: () => Box,
  ): Drawing[] {
    const value = own['clip-path']?.trim() ?? 'none';
    if (/^(none|inherit|)$/.test(value) || union.length === 0 || context.isMeasured) return union;
    const address = /^url\(([^)]*)\)$/.exec(value)?.[1].replace(/["']/g, '').trim();
    if (address === undefined) this.ignore('CSS clip shape', context);
    const clip = address ? this.target(address, 'clip path', context) : undefined;
    if (clip?.tag !== 'clipPath') return union;
    // A `use` is clipped where it puts its copy.
    const shift = addressOf(own)
      ? translation(measure(own, 'x', context) ?? 0, measure(own, 'y', context) ?? 0)
      : IDENTITY;
    return this.within(clip, () => {
      const properties = this.styles.of(clip);
      let frame = shift;
      if (properties.clipPathUnits === 'objectBoundingBox') {
        const [x, y, width, height] = boxOf();
        frame = compose(translation(x, y), scaling(width, height));
      }
      const map = compose(context.map, transformOf(properties.transform ?? ''), frame);
      const inner = { ...context, paint: this.contextAt(clip).paint, map, isClip: true };
      const shapes = clip.children.flatMap((child) => this.draw(child, inner));
      return this.clipped(
        [{ clipped: { union }, by: { union: shapes } }],
        properties,
        context,
        boxOf,
      );
    });
  }

  /** A clip path inherits from its own ancestors, and not from what it clips. */
  private contextAt(element: Element): Context {
    const outer = element.parent ? this.contextAt(element.parent) : rootContext(NaN, NaN);
    return inherited(outer, this.styles.of(element));
  }
}
