import { testStudies } from './group.js';

testStudies('spectral-quadrature');
