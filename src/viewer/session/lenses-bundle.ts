export { BUILT_IN_LENSES } from '../../../lenses/index.js';

export declare const bundleName: 'lenses';
