export { parseYaml } from './yaml/yaml.js';

export declare const bundleName: 'yaml';
