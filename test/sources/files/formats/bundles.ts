// Import this where a test reads YAML, TOML, XML, HTML, settings or printed values in its process.
import * as html from '#sources/files/formats/html-bundle.js';
import * as parsers from '#sources/files/formats/parsers-bundle.js';
import * as yaml from '#sources/files/formats/yaml-bundle.js';
import { useSourceBundles } from '../../../support/bundles.js';

useSourceBundles({ html, parsers, yaml });
