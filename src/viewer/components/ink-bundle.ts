// The components with React's reconciler, Ink and Yoga. It loads just after the first frame.
export { renderFrame } from './render-frame.js';

export declare const bundleName: 'ink';
