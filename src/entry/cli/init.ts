import { writeFileSync } from 'node:fs';
import { rememberTrust } from '#config/trust.js';
import { errorCode, InputError, messageOf } from '#core/errors.js';

const FILE = 'scry.config.ts';

const STARTER = `import { defineConfig } from 'scry';

// example-config.ts in the scry package shows every setting.
export default defineConfig({
  lenses: [
    {
      name: 'Words',
      when: (value) => typeof value === 'string',
      render: (value) => String(value).split(/\\s+/),
    },
  ],
});
`;

export function writeStarterConfig(): string {
  try {
    writeFileSync(FILE, STARTER, { flag: 'wx' });
  } catch (error) {
    throw new InputError(
      errorCode(error) === 'EEXIST' ? `${FILE} exists already` : messageOf(error),
    );
  }
  rememberTrust(FILE, true);
  return `Wrote ${FILE}\n`;
}
