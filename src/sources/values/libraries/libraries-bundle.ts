// The built-in openers. They load when the first instance of a class is shown.
import type { LibraryOpener } from '../openers/library-opener.js';
import { AXIOS_OPENERS } from './axios.js';
import { CACHE_OPENERS } from './caches.js';
import { CHEERIO_OPENERS } from './cheerio.js';
import { DATE_OPENERS } from './dates.js';
import { DOM_OPENERS } from './dom.js';
import { FRAMEWORK_OPENERS } from './http-frameworks.js';
import { HTTP_OPENERS } from './http.js';
import { ID_OPENERS } from './ids.js';
import { IMMER_OPENERS } from './immer.js';
import { IMMUTABLE_OPENERS } from './immutable.js';
import { MOBX_OPENERS } from './mobx.js';
import { MOCK_OPENERS } from './mocks.js';
import { NUMBER_OPENERS } from './numbers.js';
import { REF_OPENERS } from './refs.js';
import { STREAM_OPENERS } from './streams.js';
import { WEB_OPENERS } from './web.js';
import { ZOD_OPENERS } from './zod.js';

/** The first that applies is used, so requests come before streams. */
export const LIBRARY_OPENERS: readonly LibraryOpener[] = [
  ...NUMBER_OPENERS,
  ...DATE_OPENERS,
  ...ID_OPENERS,
  ...WEB_OPENERS,
  ...HTTP_OPENERS,
  ...FRAMEWORK_OPENERS,
  ...STREAM_OPENERS,
  ...AXIOS_OPENERS,
  ...ZOD_OPENERS,
  ...DOM_OPENERS,
  ...CHEERIO_OPENERS,
  ...MOCK_OPENERS,
  ...CACHE_OPENERS,
  ...IMMUTABLE_OPENERS,
  ...IMMER_OPENERS,
  ...REF_OPENERS,
  ...MOBX_OPENERS,
];

export declare const bundleName: 'libraries';
