// Import this where a test reads YAML, TOML, XML, HTML, settings or printed values in its process.
import * as html from '../../src/documents/formats/html-bundle.js';
import * as parsers from '../../src/documents/formats/parsers-bundle.js';
import * as yaml from '../../src/documents/formats/yaml-bundle.js';
import { useSourceBundles } from '../support/bundles.js';

useSourceBundles({ html, parsers, yaml });
