export { findMethod } from './find-method.js';
