export type { ParsedInput as Reading } from './parsed-input.js';
