import { writeJson } from '#core/write/json.js';
import { view } from '../../support/viewer.js';

/** A roomy viewer that does not wait for matches to be counted, which would walk a whole app. */
export function wide(value, options) {
  const driver = view(value, { columns: 200, rows: 60, depth: 1, ...options });
  const { viewer } = driver;
  const run = driver.run.bind(driver);
  const isBusy = () => viewer.jobs.hasVisibleWork || viewer.jobs.isHoldingKeys;
  driver.run = () => {
    do run(2);
    while (!viewer.outcome && viewer.nextTurnIn === 0 && isBusy());
    return driver;
  };
  return driver;
}

/** The text of the value's closed row. */
export function rowOf(value, options) {
  return wide({ v: value }, options).rows[1].replace(/^[ ▸▹]*v: /, '');
}

/** The keys of its rows when it is open. */
export function keysOf(value) {
  const rows = wide(value).rows.slice(1);
  return rows.map((row) => /^[ ▸▹]*(.*?)(?::| =>) /.exec(row)[1]);
}

/** The value as `S` saves it in a JSON file, read back. */
export function savedAs(value, options) {
  const { node } = wide(value, options).viewer.tab.root;
  return JSON.parse([...writeJson(node, { indent: 0 })].join(''));
}

/** Evaluates what `yp` copies for the cursor's row. */
export function valueAtCopiedPath(driver, root) {
  return new Function('$', `return ${driver.press('yp').copied.at(-1)}`)(root);
}
