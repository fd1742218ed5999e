// Tests in this process get these bundles from the source, and not from the last build.
import * as libraries from '#sources/values/libraries/libraries-bundle.js';
import * as liveSearch from '#sources/values/search/live-search-bundle.js';
import { useSourceBundles } from '../../support/bundles.js';

useSourceBundles({ libraries, 'live-search': liveSearch });
