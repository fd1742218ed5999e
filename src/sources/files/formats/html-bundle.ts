export { convertHtml, htmlEntity } from './markup/html.js';

export declare const bundleName: 'html';
