import { testStudies } from './group.js';

testStudies('quadrature-free');
