import { testStudies } from './group.js';

testStudies('trimmed-stokes');
