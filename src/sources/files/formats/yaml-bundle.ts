export { parseYaml } from './yaml/yaml.js';
