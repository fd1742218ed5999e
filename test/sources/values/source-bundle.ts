// Tests in this process get the library openers from the source, and not from the last build.
import * as libraries from '#sources/values/libraries/libraries-bundle.js';
import { useSourceBundles } from '../../support/bundles.js';

useSourceBundles({ libraries });
