// Bodart, Cayol, Court and Koko, "XFEM-based fictitious domain method for linear elasticity model
// with crack". Each crack is prolonged until it divides the body, and the field `multiplier${k}`
// glues the two sides of the prolongation Γ₀ of crack k. That field is −σn, where n points out of
// the side `minus`. Equation numbers are the paper's.

import {
  bind,
  type Contribution,
  type FieldDeclaration,
  traceOrder,
  traceSpace,
  type WeakForm,
  weakForm,
} from '@cutfem/assembly';
import { coneBeyond, Prolongation, planeAround, rayFrom } from '@cutfem/geometry';
import { CellData, type CellSet, cut, type Domain, type Measure } from '@cutfem/meshes';
import { MAX_DEGREE } from '@cutfem/spaces';
import { dirichletPart } from '../../../conditions/dirichlet.js';
import { requireDegree, requirePositive } from '../../../conditions/requirements.js';
import { contactOf, crackLoads, defaultContact } from '../../../cracks/contact.js';
import { connectedPieces } from '../../../terms/cells.js';
import { defaultPenalty } from '../../../terms/cut-weights.js';
import { ghostPenalty } from '../../../terms/ghost-penalty.js';
import { type Method, Refusal } from '../../method.js';
import { dataOf, type ElasticityProblem, stressOf } from '../problem.js';
import { elasticityTerms } from '../terms.js';

type GluedParameters = {
  /** Degree 0 is discontinuous, and the others are continuous. */
  readonly multiplierDegree: number;
  /** How a crack is prolonged in 3D. A crack that is not flat always gets the cone. */
  readonly extension: 'plane' | 'cone';
  /**
   * The ghost penalty's strength, except near small cuts with Dirichlet data. The paper has no
   * ghost penalty.
   */
  readonly ghostStrength: number;
};

/** The stabilisation's weight is gamma·h/(λ + 2μ). */
type Stabilised = GluedParameters & { readonly gamma: number };

/** The least ghost strength near small cuts with Dirichlet data, where Nitsche's terms need it. */
const DIRICHLET_STRENGTH = 0.2;
/**
 * An element beside a crack that fills more than this fraction of its cell needs no stronger ghost
 * penalty, since Nitsche's penalty controls it.
 */
const WELL_FILLED = 0.45;

/**
 * The same body, cut again with the prolongations as further cracks. They are numbered after the
 * real cracks.
 */
function prolonged({ mesh, shape, cracks }: Domain, { extension }: GluedParameters): Domain {
  if (!cracks) throw new Refusal('glues the prolongations of cracks, and the domain has none');
  const { box, dim } = mesh;
  if (dim === 2 && extension === 'cone') throw new Refusal('has the extension "cone" in 3D only');
  const { shapes, tips } = cracks;
  const rays = tips.map(
    ({ crack, at, direction }) =>
      new Prolongation(crack, 2, [rayFrom(shapes[crack], at, direction, box)]),
  );
  const sheets = (dim === 3 ? shapes : []).flatMap((own, k) => {
    const polygons = (extension === 'plane' && planeAround(own, box)) || coneBeyond(own, box);
    return polygons.length > 0 ? [new Prolongation(k, 3, polygons)] : [];
  });
  return cut(mesh, shape, { cracks: [...shapes, ...rays, ...sheets] });
}

function stabilisation(problem: ElasticityProblem, ghostStrength: number): Contribution {
  const { domain, meanStiffness } = problem;
  const strengths = new Float64Array(domain.elementCount).fill(ghostStrength);
  for (const element of dirichletPart(problem).support().elements) {
    const isTrimmed = domain.isCut(element) && !domain.isCracked(element);
    if (!isTrimmed && domain.volumeFraction(element) > WELL_FILLED) continue;
    for (const own of [element, ...domain.allNeighbours(element)])
      strengths[own] = Math.max(ghostStrength, DIRICHLET_STRENGTH);
  }
  const weight = bind('strength*meanStiffness', {
    strength: new CellData(domain, strengths),
    meanStiffness,
  });
  return ghostPenalty('u', { strength: 1, weight });
}

/**
 * The elements at joints where two pieces meet on only a few sites. A constant multiplier
 * constrains only the mean of the jump, so such a joint would act as a hinge, and gets a penalty
 * too.
 */
function hingesOf(domain: Domain, seams: readonly Measure[]): CellSet {
  const pieceOf = new Int32Array(domain.elementCount);
  for (const [k, { elements }] of connectedPieces(domain).entries())
    for (const element of elements) pieceOf[element] = k;
  const joints = new Map<string, number[]>();
  for (const { definition } of seams) {
    const [minus, plus] = definition.elements;
    for (const [site, element] of minus.entries()) {
      const key = `${pieceOf[element]} ${pieceOf[plus[site]]}`;
      const joint = joints.get(key) ?? [];
      joint.push(element);
      joints.set(key, joint);
    }
  }
  const loose = new Set(
    [...joints.values()].filter(({ length }) => length < 3 ** (domain.dim - 1)).flat(),
  );
  return domain.active.filter((element) => loose.has(element), 'the short joints');
}

/** The form (6), or with a positive gamma the stabilised form (14). */
function gluedForm(
  problem: ElasticityProblem,
  parameters: GluedParameters,
  gamma: number,
): WeakForm {
  const { domain, degree, exact, stiffness } = problem;
  const { multiplierDegree, ghostStrength } = parameters;
  const seams = problem.cracks.flatMap(({ index }) => {
    const faces = domain.cracks?.prolongationOf(index);
    return faces && faces.count > 0 ? [{ name: `multiplier${index}`, faces }] : [];
  });
  const contact = contactOf(problem, defaultContact(problem));
  const fields: Record<string, FieldDeclaration> = {
    u: { space: problem.space(domain.dim), test: 'v' },
    ...contact.fields,
  };
  for (const { name, faces } of seams) {
    const space = traceSpace(faces, multiplierDegree, { components: domain.dim });
    fields[name] = { space, test: `${name}Test`, multiplierOn: faces };
  }
  const penalty = defaultPenalty(degree);
  const form = weakForm({ fields })
    .add(elasticityTerms(problem, { penalty, theta: 1 }))
    .add(stabilisation(problem, ghostStrength))
    .add(crackLoads(problem))
    .add(contact.terms);

  // A manufactured solution may jump across Γ₀ too.
  const given = exact === undefined ? '0*n' : bind('jump(exact)', { exact });
  const residualOn = (side: string): string =>
    `${side}(thickness/stiffness)*dot(m + ${side}(dot(${stressOf('u')}, n)), mTest + ${side}(dot(${stressOf('v')}, n)))`;
  const residuals = gamma > 0 ? `- gamma*hn*(${residualOn('minus')} + ${residualOn('plus')})` : '';
  const data = { ...dataOf(problem), stiffness, thickness: domain.thickness, gamma, given };
  const hinges = hingesOf(
    domain,
    seams.map(({ faces }) => faces),
  );
  for (const { name, faces } of seams) {
    const weak = faces.touching(hinges);
    if (weak.count > 0)
      form.add(weak, `${penalty}*avg(stiffness)/hn*dot(jump(u) - given, jump(v))`, { data });
    form.add(faces, `dot(m, jump(v)) + dot(mTest, jump(u) - given) ${residuals}`, {
      data: { ...data, m: `minus(${name})`, mTest: `minus(${name}Test)` },
      order: Math.max(2 * degree + 1, traceOrder(faces, multiplierDegree)),
    });
  }
  return form;
}

const common = {
  handles: ['cracks'],
  choices: { extension: ['plane', 'cone'] },
  domainFor: prolonged,
};

/**
 * The ghost penalty is weak, since a stronger one smooths the opening at a tip, and so in effect
 * shortens the crack.
 */
const DEFAULTS: GluedParameters = { multiplierDegree: 0, extension: 'plane', ghostStrength: 0.002 };

export const gluedMultiplier: Method<ElasticityProblem, GluedParameters> = {
  ...common,
  name: 'glued-multiplier',
  summary: 'Cracks with no tip functions: a multiplier glues their prolongations, unstabilised',
  defaults: () => DEFAULTS,
  check: (_, { multiplierDegree }) =>
    requireDegree('multiplierDegree', multiplierDegree, MAX_DEGREE),
  form: (problem, parameters) => gluedForm(problem, parameters, 0),
};

export const gluedBarbosaHughes: Method<ElasticityProblem, Stabilised> = {
  ...common,
  name: 'glued-barbosa-hughes',
  summary:
    'Cracks with no tip functions: a multiplier glues their prolongations, stabilised by its residual',
  defaults: (degree) => ({ ...DEFAULTS, gamma: 0.004 / degree ** 2 }),
  check(_, { multiplierDegree, gamma }) {
    requireDegree('multiplierDegree', multiplierDegree, MAX_DEGREE);
    requirePositive('gamma', gamma);
  },
  form: (problem, parameters) => gluedForm(problem, parameters, parameters.gamma),
};
