// A program as the first release documented it. It must keep working unchanged.
import scry, { configure, findMethod, install, labelled, resetConfig } from 'scry';

const order = { price: { cents: 1999, currency: 'EUR' }, lines: ['tea', 'milk'] };
const picked = await scry(order, { title: 'the order', at: '.price', depth: 1 });
console.log('picked', picked === order.lines);

resetConfig();
configure({ indent: 1 });
install();
const ports = [80, 443].map((port) => labelled(port, `listen on ${port}`));
console.log('port', globalThis.scry.sync(ports, { at: '[1]' }));
console.log('method', findMethod('abc', 'ABC').includes('toUpperCase'));
