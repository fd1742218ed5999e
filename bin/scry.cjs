#!/usr/bin/env node
const { main } = require('../dist/app.cjs');

const install = (options) => require('../dist/index.cjs').install(options);

// A module that was viewed or preloaded may have left servers and timers running.
main(process.argv.slice(2), install).then((status) => process.exit(status));
