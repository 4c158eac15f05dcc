import { testStudies } from './group.js';

testStudies('xfem-friction');
