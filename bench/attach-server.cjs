// The server that attach.js measures. It knows nothing of scry.
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { monitorEventLoopDelay } = require('node:perf_hooks');

const express = createRequire(join(__dirname, '../test/packages/package.json'))('express');

class Session {
  #token;

  constructor(id) {
    this.user = `user-${id}`;
    this.#token = id.toString(36);
  }

  get token() {
    return this.#token;
  }
}

const sessions = new Map(Array.from({ length: 100_000 }, (_, id) => [id, new Session(id)]));
const app = express();

app.get('/sessions/:id', (request, response) => {
  const session = sessions.get(Number(request.params.id));
  response.json({ user: session.user });
});

const delays = monitorEventLoopDelay({ resolution: 1 });
const answers = {
  /** The longest since the last question, in milliseconds. */
  stall() {
    const longest = delays.max / 1e6;
    delays.reset();
    delays.enable();
    return longest;
  },
  memory() {
    globalThis.gc();
    return process.memoryUsage();
  },
};

process.on('message', (question) => process.send(answers[question]()));
process.on('disconnect', () => process.exit());
const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
