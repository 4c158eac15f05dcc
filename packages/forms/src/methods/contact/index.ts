import type { Method } from '../../method.js';
import { barbosaHughesContact } from './barbosa-hughes.js';
import { localProjectionContact, plainContact, plainTresca } from './multipliers.js';

export const contactMethods: readonly Method[] = [
  barbosaHughesContact,
  localProjectionContact,
  plainContact,
  plainTresca,
];
