import { testStudies } from './group.js';

testStudies('nitsche-light');
