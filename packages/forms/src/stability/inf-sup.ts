// The numerical inf-sup test, of Chapelle and Bathe.

import {
  assemble,
  type Contribution,
  coordinatesOf,
  Field,
  type FixedPart,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { checkOptions, InputError } from '@cutfem/expressions';
import type { CellSet, Measure } from '@cutfem/meshes';
import { MAX_ORDER } from '@cutfem/quadrature';
import { leastSingularPair } from '@cutfem/solvers';
import { Space } from '@cutfem/spaces';
import { connectedPieces } from '../terms/cells.js';

/**
 * The pair that {@link infSup} tests. Its forms call the velocity `u` and `v`, and the pressure `p`
 * and `q`.
 */
export interface InfSupOptions {
  /** The space over which the supremum is taken. */
  readonly velocity: Space;
  /** The space over which the infimum is taken, on the same domain. */
  readonly pressure: Space;
  /** Where the velocity has strong Dirichlet conditions. Their values do not matter. */
  readonly fixed?: readonly FixedPart[];
  /**
   * Where it has Dirichlet conditions by Nitsche's method. The default coupling and norms have
   * terms there.
   */
  readonly weak?: Measure;
  /** The form b, in `u` and `q`. Default −(q, div u), plus ⟨q, u·n⟩ on `weak`. */
  readonly coupling?: Contribution;
  /**
   * The velocity's inner product, in `u` and `v`. Default (∇u, ∇v), plus ⟨u, v⟩/h on `weak`; plus
   * (u, v) if there is no Dirichlet condition.
   */
  readonly velocityNorm?: Contribution;
  /** The pressure's inner product, in `p` and `q`. Default (p, q), plus h⟨p, q⟩ on `weak`. */
  readonly pressureNorm?: Contribution;
  /**
   * Whether to take only pressures of zero mean. By default this applies on each connected piece
   * whose whole boundary is Dirichlet.
   */
  readonly zeroMean?: boolean;
}

/** What {@link infSup} finds. */
export interface InfSupResult {
  /** β. It is zero, to rounding, if the pair has a spurious pressure. */
  readonly constant: number;
  /** The pressure that attains it, of norm 1. */
  readonly mode: Field;
}

type Forms = Required<Pick<InfSupOptions, 'coupling' | 'velocityNorm' | 'pressureNorm'>>;

function defaultForms({ velocity, pressure, fixed = [], weak }: InfSupOptions): Forms {
  const { domain } = velocity;
  const interior = domain.interior.on(velocity.set);
  // This order is exact for any product of basis functions on a flat cut. With fewer points, some
  // functions would have zero norm on a sliver.
  const perDegree = domain.mesh.reference.simplex ? 2 : 2 * domain.dim;
  const exact = Math.min(perDegree * Math.max(velocity.degree, pressure.degree), MAX_ORDER);
  // Enrichments are not polynomials, so on simplices they get the default rule, which allows for
  // them.
  const isEnriched = [velocity, pressure].some((space) => space.plain !== space);
  const order = isEnriched && domain.mesh.reference.simplex ? undefined : exact;
  const terms =
    (measure: Measure, inside: string, onBoundary: string): Contribution =>
    (form) => {
      form.add(measure, inside, { order });
      if (weak) form.add(weak, onBoundary, { order });
    };
  const mass = weak || fixed.length > 0 ? '' : ' + inner(u, v)';
  return {
    coupling: terms(interior.on(pressure.set), '-q*div(u)', 'q*dot(u, n)'),
    velocityNorm: terms(interior, `inner(grad(u), grad(v))${mass}`, 'inner(u, v)/h'),
    pressureNorm: terms(domain.interior.on(pressure.set), 'inner(p, q)', 'h*inner(p, q)'),
  };
}

function piecesOfZeroMean({ velocity, fixed = [], weak, zeroMean }: InfSupOptions): CellSet[] {
  if (zeroMean === false) return [];
  const { domain, components } = velocity;
  const whole = fixed.filter((part) => (part.components?.length ?? components) === components);
  const held = [...whole.map(({ on }) => on), ...(weak ? [weak] : [])];
  const isEnclosed = (piece: CellSet): boolean =>
    held.reduce((sum, measure) => sum + measure.on(piece).size(), 0) >=
    (1 - 1e-5) * domain.boundary.on(piece).size();
  return connectedPieces(domain).filter((piece) => zeroMean || isEnclosed(piece));
}

/** β = inf over q of sup over u of b(u, q) / (‖u‖ ‖q‖), for a pair of spaces. */
export function infSup(options: InfSupOptions): InfSupResult {
  // biome-ignore format: a list of names
  checkOptions('infSup', options, [
    'velocity', 'pressure', 'fixed', 'weak', 'coupling', 'velocityNorm', 'pressureNorm', 'zeroMean',
  ]);
  const { velocity, pressure, fixed } = options;
  if (!(velocity instanceof Space && pressure instanceof Space))
    throw new InputError('An inf-sup constant needs two spaces: { velocity, pressure }.');
  const defaults = defaultForms(options);
  const zero = velocity.components === 1 ? 0 : new Array<number>(velocity.components).fill(0);
  const u = { space: velocity, test: 'v', fixed: fixed?.map((part) => ({ ...part, value: zero })) };
  const p = { space: pressure, test: 'q' };
  const formOf = (name: keyof Forms, form: WeakForm): WeakForm => {
    if (form.add(options[name] ?? defaults[name]).isLinear) return form;
    throw new InputError(`"${name}" must be bilinear.`);
  };
  const ofVelocity = formOf('velocityNorm', weakForm({ fields: { u } }));
  const ofPressure = formOf('pressureNorm', weakForm({ fields: { p } }));
  const ofBoth = formOf('coupling', weakForm({ fields: { u, p } }));
  const couples = ofBoth.terms.some(({ jacobian }) =>
    jacobian.some(({ test, trial }) => test.field.name === 'q' && trial.field.name === 'u'),
  );
  if (!couples) throw new InputError('"coupling" needs a term in u and q, such as -q*div(u).');

  const constraints = (pressure.components === 1 ? piecesOfZeroMean(options) : []).map((piece) => {
    const measure = velocity.domain.interior.on(piece).on(pressure.set);
    return assemble(weakForm({ fields: { p } }).add(measure, 'q')).rhs;
  });
  if (ofVelocity.size === 0 || ofPressure.size <= constraints.length)
    throw new InputError(
      `No ${ofVelocity.size ? 'pressure' : 'velocity'} is left free. Use more cells.`,
    );
  const all = Array.from({ length: ofBoth.size }, (_, i) => i);
  const { value, vector } = leastSingularPair({
    coupling: assemble(ofBoth).matrix.submatrix(
      all.slice(ofVelocity.size),
      all.slice(0, ofVelocity.size),
    ),
    velocityGram: assemble(ofVelocity).matrix,
    pressureGram: assemble(ofPressure).matrix,
    constraints,
    coordinates: coordinatesOf(ofBoth),
  });
  return { constant: value, mode: new Field(pressure, ofPressure.unknowns.prolong(vector)) };
}
