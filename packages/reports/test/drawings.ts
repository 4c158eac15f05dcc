/** An n × m lattice of triangles on the unit square, moved by `map`, with fields given as functions. */
export function lattice(n, m, fields, map = (x, y) => [x, y]) {
  const points = [];
  const simplices = [];
  for (let j = 0; j <= m; j++) {
    for (let i = 0; i <= n; i++) {
      const a = points.push(map(i / n, j / m)) - 1;
      if (i < n && j < m) simplices.push(a, a + 1, a + n + 2, a, a + n + 2, a + n + 1);
    }
  }
  return {
    dim: 2,
    points: Float64Array.from(points.flat()),
    simplices: Int32Array.from(simplices),
    fields: Object.entries(fields).map(([name, f]) => {
      const values = Float64Array.from(points.flatMap(([x, y]) => f(x, y)));
      return { name, components: values.length / points.length, values };
    }),
  };
}
