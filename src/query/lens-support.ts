// What the built-in lenses use of the query engine, which loads when one of them first needs it.
import { loadBundle } from '../support/package-files.js';

export { samplePositions, bisect } from './positions.js';
export type { Distribution, FieldStats, RecordShape, Shape, Stats } from './query-bundle.js';

export const queryEngine = () => loadBundle<typeof import('./query-bundle.js')>('query');
