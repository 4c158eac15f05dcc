import { testStudies } from './group.js';

testStudies('darcy-neumann');
