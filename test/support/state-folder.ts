import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

// No test may read or write the developer's own history and config.
const folder = mkdtempSync(join(tmpdir(), 'scry-state-'));
process.env.XDG_STATE_HOME = process.env.XDG_CONFIG_HOME = folder;
delete process.env.NO_COLOR;
afterAll(() => rmSync(folder, { recursive: true, force: true }));
