// The parsers that need no large library.
import { convertXml } from './markup/xml.js';
import { parsePrinted } from './printed/printed.js';
import { parseEnv } from './settings/env.js';
import { parseIni } from './settings/ini.js';
import { convertToml } from './toml/toml.js';
import { convertYarnLock } from './yarn-lock.js';

export const PARSERS = {
  env: parseEnv,
  ini: parseIni,
  js: parsePrinted,
  toml: convertToml,
  xml: convertXml,
  yarn: convertYarnLock,
};

export declare const bundleName: 'parsers';
