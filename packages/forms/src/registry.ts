import type { Method } from './method.js';
import { nonsymmetricNitsche, symmetricNitsche } from './methods/nitsche.js';
import { noCutMethods } from './methods/no-cut/index.js';

/** Every method that can be chosen by name. The first is the default. */
export const methods: readonly Method[] = [symmetricNitsche, nonsymmetricNitsche, ...noCutMethods];
