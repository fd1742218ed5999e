// A stand-in for mongod, which npm cannot install. It speaks enough of the wire protocol for the
// real driver to insert and read, and leaves the meaning of a query to mingo.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { aggregate, find } from 'mingo';
import mongoose from 'mongoose';

const { BSON } = mongoose.mongo;
const OP_REPLY = 1;
const OP_QUERY = 2004;
const OP_MSG = 2013;
const HEADER_BYTES = 16;

function answer(command, collections) {
  const [name, collection] = Object.entries(command)[0];
  const documents = collections.get(collection) ?? [];
  const cursor = (firstBatch) => ({ cursor: { id: 0n, ns: `test.${collection}`, firstBatch } });
  switch (name) {
    case 'hello':
    case 'ismaster':
      return {
        ismaster: true,
        isWritablePrimary: true,
        logicalSessionTimeoutMinutes: 30,
        minWireVersion: 0,
        maxWireVersion: 21,
      };
    case 'insert':
      collections.set(collection, [...documents, ...command.documents]);
      return { n: command.documents.length };
    case 'find': {
      const found = find(documents, command.filter, command.projection);
      if (command.sort) found.sort(command.sort);
      if (command.skip) found.skip(command.skip);
      if (command.limit) found.limit(command.limit);
      return cursor(found.all());
    }
    case 'aggregate':
      return cursor(aggregate(documents, command.pipeline));
    default:
      return { ok: 0, errmsg: `The test server has no command ${name}` };
  }
}

function documentAt(message, start) {
  return BSON.deserialize(message.subarray(start, start + message.readInt32LE(start)));
}

/** An insert's documents may follow its command: after a kind, a length and the name `documents`. */
function documentsAfter(message, start) {
  const documents = [];
  let position = message.indexOf(0, start + 5) + 1;
  for (; position < message.length; position += message.readInt32LE(position)) {
    documents.push(documentAt(message, position));
  }
  return documents;
}

function replyTo(message, respond) {
  // The handshake comes in the old format, after flags, a namespace, a skip and a limit.
  const isOld = message.readInt32LE(12) === OP_QUERY;
  const start = isOld ? message.indexOf(0, HEADER_BYTES + 4) + 9 : HEADER_BYTES + 5;
  const command = documentAt(message, start);
  const end = start + message.readInt32LE(start);
  if (end < message.length) command.documents = documentsAfter(message, end);
  const body = BSON.serialize({ ok: 1, ...respond(command) });
  const head = Buffer.alloc(HEADER_BYTES + (isOld ? 20 : 5));
  head.writeInt32LE(head.length + body.length, 0);
  head.writeInt32LE(message.readInt32LE(4), 8);
  head.writeInt32LE(isOld ? OP_REPLY : OP_MSG, 12);
  if (isOld) head.writeInt32LE(1, head.length - 4);
  return Buffer.concat([head, body]);
}

/** Listens on a free loopback port. `log` gets every command but the driver's heartbeats. */
export async function startMongoServer(log) {
  const collections = new Map();
  const respond = (command) => {
    if (!command.hello && !command.ismaster) log(command);
    return answer(command, collections);
  };
  const server = createServer((socket) => {
    let pending = Buffer.alloc(0);
    socket.on('error', () => socket.destroy());
    socket.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 4 && pending.length >= pending.readInt32LE(0)) {
        const length = pending.readInt32LE(0);
        socket.write(replyTo(pending.subarray(0, length), respond));
        pending = pending.subarray(length);
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `mongodb://127.0.0.1:${server.address().port}/test`, close: () => server.close() };
}
