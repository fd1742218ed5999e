// A small server with a cache that never forgets.
import express from 'express';

class Product {
  constructor(id) {
    this.id = id;
    this.reviews = Array.from({ length: 200 }, (_, index) => `review ${index} of ${id}`);
  }
}

const cache = new Map();
const app = express().use(express.json());

app.get('/products/:id', (request, response) => {
  const { id } = request.params;
  if (!cache.has(id)) cache.set(id, new Product(id));
  response.json(cache.get(id));
});

app.post('/orders', async (request, response) => {
  const { scry } = await import('scry');
  await scry(request);
  response.sendStatus(201);
});

const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1', () => {
  console.log(`process ${process.pid} is on port ${server.address().port}`);
});
