export { findMethod } from '../values/find-method.js';
