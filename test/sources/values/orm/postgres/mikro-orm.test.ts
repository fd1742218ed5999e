import * as library from '@mikro-orm/postgresql';
import { describe } from 'vitest';
import { testMikroOrm } from '../support/mikro-orm-suite.js';
import { lacksPostgres } from '../support/postgres.js';

describe.skipIf(lacksPostgres)('MikroORM 6 on PostgreSQL', () => {
  testMikroOrm(library, { isVersion7: false });
});
