// An Express handler that pauses in scry.here(), and then repeats the lines that step.js times.
const express = require('../test/packages/node_modules/express');
const { scry } = require('../dist/index.cjs');

function priceOf(item) {
  return item.price * item.count;
}

const app = express();
app.get('/', async () => {
  const cart = { total: 0, items: Array.from({ length: 1000 }, () => ({ price: 2, count: 3 })) };
  scry.here();
  for (const item of cart.items) {
    cart.total += priceOf(item);
    await new Promise(setImmediate);
  }
});
const server = app.listen(0, '127.0.0.1', () => {
  require('node:http').get({ host: '127.0.0.1', port: server.address().port });
});
