import {
  choice,
  either,
  flag,
  formula,
  list,
  loops,
  mapping,
  named,
  type Schema,
  shape,
  text,
  value,
} from './parts.js';

const SPLINE = {
  points: value('The control points'),
  degree: value('The degree, or one for each direction'),
  knots: value('The knots, or a list for each direction'),
  weights: value('One for each control point. Default 1.'),
};

const NAME = text('A name, which a "where" can use as a condition');
const CENTRE = value('The centre. Default the origin.');
const RADIUS = value('The radius, or the two half-axes of an ellipse');

const CURVE = mapping('A curve', {
  line: value('The points of a polyline'),
  polygon: value('The corners of a closed polygon'),
  circle: mapping('A circle or an ellipse', { centre: CENTRE, radius: RADIUS }, ['radius']),
  arc: either(
    'An arc of a circle or an ellipse',
    mapping('By its angles', {
      centre: CENTRE,
      radius: RADIUS,
      from: formula('The first angle, in radians'),
      to: formula('The last angle, in radians'),
    }),
    value('Three points on it'),
  ),
  nurbs: mapping('A NURBS curve', SPLINE, ['points']),
  name: NAME,
});

export const LOOPS: Schema = list(
  'Closed loops. One within another is a hole.',
  either('A loop', CURVE, list('Curves in order', CURVE)),
);

const planar = (description: string): Schema =>
  either(description, loops('Its loops'), shape('Any shape in the plane'));

function sweep(description: string, from: string, to: string): Schema {
  const keys = {
    profile: planar('The region that is swept'),
    from: formula(from),
    to: formula(to),
    ends: list('A name for each end face', NAME),
  };
  return mapping(description, keys, ['profile']);
}

const SHAPE_KEYS = {
  levelSet: formula(
    'The domain is where this is negative. min unites shapes, and max intersects them.',
  ),
  file: text('An SVG, DXF, STL or STEP file, by its path from this one'),
  region: loops('A region of the plane, within closed loops'),
  extrude: sweep('A region, swept along z', 'The lower z. Default 0.', 'The upper z'),
  revolve: sweep(
    'A region, turned about the z axis. Its x is the radius.',
    'The first angle. Default 0.',
    'The last angle. Default 2*pi.',
  ),
  solid: list(
    'NURBS surfaces that close',
    mapping(
      'A surface',
      { ...SPLINE, trim: planar('The part of its parameters that is kept'), name: NAME },
      ['points'],
    ),
  ),
  union: list('All that any of these shapes holds', shape('A shape')),
  intersect: list('What all of these shapes hold', shape('A shape')),
  subtract: list('The first shape, less the others', shape('A shape')),
  name: NAME,
  scale: formula('A factor, about the origin'),
  rotate: either(
    'A turn about the origin or the z axis',
    formula('In radians'),
    mapping('About another axis', { angle: formula('In radians'), axis: value('Its direction') }, [
      'angle',
    ]),
  ),
  translate: value('A vector, added after scale and rotate'),
};

export const SHAPE: Schema = mapping('A shape', SHAPE_KEYS);

export const GEOMETRY: Schema = mapping(
  'The shape. The domain is its part within the box. Default: the whole box.',
  {
    ...SHAPE_KEYS,
    interpolation: formula(
      "Cuts with the level set's Lagrange interpolant of this degree, from 1 to 6",
    ),
    rule: either(
      'How the cut cells of a region or a solid are integrated',
      text('Its name'),
      named('Its name and settings', {}, { name: text('Its name') }),
    ),
  },
);

export const MESH: Schema = mapping('The background mesh', {
  box: value(
    '[[x0, x1], [y0, y1]], with a third pair in 3D. With a region or a solid it may be left out.',
  ),
  cells: value('Cells per side, or a list with one count for each axis'),
  knots: value(
    "In place of box and cells: the coordinates of the grid's planes, in a list for each axis",
  ),
  type: choice('Boxes, which is the default, or each split into simplices', [
    'cartesian',
    'simplicial',
  ]),
  map: either(
    'Bends the grid',
    value('A formula for each coordinate'),
    mapping('A NURBS', SPLINE, ['points']),
  ),
  grading: either(
    'In 2D, grades the grid towards re-entrant corners',
    value('A corner, or a list of them'),
    mapping(
      'With its strength',
      {
        corners: value('A corner, or a list of them'),
        exponent: formula('The power of the distance'),
      },
      ['corners'],
    ),
  ),
  file: text('A Gmsh file, in place of all other keys'),
});

export const CRACKS: Schema = list(
  'Curves or surfaces across which the solution may jump',
  mapping('A crack', {
    path: value('In 2D, the points of a polyline'),
    disc: mapping('In 3D, a disc', {
      centre: value('Its centre'),
      normal: value('Its normal'),
      radius: formula('Its radius'),
    }),
    surface: mapping('In 3D, triangles', {
      points: value('Their corners'),
      triangles: value('Three zero-based numbers of points for each'),
    }),
    pressure: value('It pushes the faces apart. Default 0.'),
    contact: flag('Whether the faces are kept from overlapping. Default false.'),
    friction: formula("Tresca's bound on the shear. It needs contact, and 2D."),
  }),
);
