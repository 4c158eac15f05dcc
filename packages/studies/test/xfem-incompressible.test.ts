import { testStudies } from './group.js';

testStudies('xfem-incompressible');
