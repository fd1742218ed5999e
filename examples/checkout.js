import scry from 'scry';

function total(order) {
  scry.here();
  let sum = 0;
  for (const item of order.items) {
    sum += item.price * item.count;
  }
  return sum - order.discount;
}

const tea = { name: 'tea', price: 5, count: 2 };
const pot = { name: 'pot', price: 20, count: 1 };
console.log(total({ items: [tea, pot], discount: 3 }));
