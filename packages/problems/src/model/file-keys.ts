// The keys at the top of a problem file, gathered from the readers of its sections.

import { type Key, type Keys, key, type MappingKey } from '@cutfem/forms';
import { OUTPUTS } from '../outputs/outputs.js';
import { type Catalogue, joined } from './catalogue.js';
import { cracksKey } from './cracks.js';
import { INTERFACE } from './divider.js';
import type { EquationReader } from './equations/equation.js';
import { EXACT } from './equations/exact.js';
import { geometryKey } from './geometry/shape.js';
import { materialsKey } from './materials.js';
import { MESH } from './mesh.js';
import { SOLVER, spaceKey, TOLERANCE } from './settings.js';

/**
 * Merges the keys of several equations, and makes them all optional. The summary of a key that only
 * some equations take names those equations.
 */
function merged(
  equations: readonly EquationReader[],
  keysOf: (equation: EquationReader) => Keys,
): Keys {
  const names = new Set(equations.flatMap((equation) => Object.keys(keysOf(equation))));
  const entries = [...names].map((name): [string, Key] => {
    const owners = equations.filter((equation) => Object.hasOwn(keysOf(equation), name));
    const own = keysOf(owners[0])[name];
    // One equation may lack it, since `custom` takes none of the usual keys.
    const isCommon = owners.length >= equations.length - 1;
    const uses = owners.map(
      (equation) => `For ${equation.name}: ${keysOf(equation)[name].summary}`,
    );
    return [
      name,
      { ...own, summary: isCommon ? own.summary : uses.join('. '), example: undefined },
    ];
  });
  return Object.fromEntries(entries);
}

/** The top-level keys that depend on the equation. */
export function equationKeys({ equations }: Catalogue): Keys {
  return { ...merged(equations, ({ keys }) => keys), cracks: cracksKey(equations) };
}

export function fileKeys(catalogue: Catalogue): MappingKey {
  const { equations, families, shapes, analyses } = catalogue;
  const names = equations.map(({ name }) => name);
  const common = {
    geometry: geometryKey(shapes),
    interface: INTERFACE,
    mesh: MESH,
    space: spaceKey(families),
    equation: key.choice('What is solved', names),
    parameters: key.named(
      "The equation's coefficients, and names of your own",
      key.value('A number, a formula or a list'),
      merged(equations, ({ parameters }) => parameters),
    ),
    materials: materialsKey(merged(equations, ({ parameters }) => parameters)),
    exact: EXACT,
    solver: SOLVER,
    tolerance: TOLERANCE,
    outputs: OUTPUTS,
    $schema: key.text('In JSON, where an editor finds this schema'),
  };
  const groups = [common, equationKeys(catalogue), ...analyses.map(({ keys }) => keys)];
  const entries = Object.entries(joined<Key>('key', [], groups));
  const optional = entries.map(([name, own]) => [name, { ...own, example: undefined }]);
  return key.mapping(
    'A shape, a mesh, an equation and the numbers wanted from it',
    Object.fromEntries(optional),
  );
}
