import { testStudies } from './group.js';

testStudies('unfitted-darcy');
