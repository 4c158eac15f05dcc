import { testStudies } from './group.js';

testStudies('stokes-nitsche');
