export { convertHtml, htmlEntity } from './markup/html.js';
