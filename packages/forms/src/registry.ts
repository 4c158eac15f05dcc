import type { Method } from './method.js';
import { nonsymmetricNitsche, symmetricNitsche } from './methods/nitsche.js';

/** Every method that can be chosen by name. The first is the default. */
export const methods: readonly Method[] = [symmetricNitsche, nonsymmetricNitsche];
