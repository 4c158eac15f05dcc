import { testStudies } from './group.js';

testStudies('convection');
