// Fills a Map that is never emptied, and writes a heap snapshot.
import { writeHeapSnapshot } from 'node:v8';

class Session {
  constructor(id) {
    this.user = `user ${id}`;
    this.history = new Array(200).fill(id);
  }
}

const sessions = new Map();
globalThis.logIn = (id) => sessions.set(`token ${id}`, new Session(id));

for (let id = 0; id < 20_000; id++) globalThis.logIn(id);
writeHeapSnapshot('app.heapsnapshot');
