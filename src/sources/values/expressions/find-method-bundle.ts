export { findMethod } from './find-method.js';

export declare const bundleName: 'find-method';
