// `npm start`: the command, from the folder that npm was run in, and the demo by default.
process.chdir(process.env.INIT_CWD ?? '.');
if (process.argv.length === 2) process.argv.push('--demo');
await import('../bin/scry.cjs');
