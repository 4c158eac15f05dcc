import type { Measure } from '@cutfem/meshes';
import type { Orders } from '../language/order.js';

/** The rules of an estimate, which needs only a digit or two. Off the surfaces, residuals have a lower degree than the fields. */
export function roughOrders({ definition }: Measure, degree: number): Orders {
  const low = Math.max(3, 2 * degree - 1);
  return [definition.role === 'boundary' || definition.isInterface ? 2 * degree + 1 : low, low];
}
