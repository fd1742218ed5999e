// Walks TypeORM relations in an in-memory SQLite database. Run it with `npm install && npm start`.
// Put the cursor on a shelf or a book and press `.` to add its relations, then `l` to open one.
import { configure, scry } from 'scry';
import { DataSource, EntitySchema } from 'typeorm';

class Shelf {}
class Book {}
class Topic {}

const id = { type: 'int', primary: true, generated: true };
const text = { type: 'text' };
const entities = [
  new EntitySchema({
    name: 'Shelf',
    target: Shelf,
    columns: { id, room: text },
    relations: { books: { type: 'one-to-many', target: 'Book', inverseSide: 'shelf' } },
  }),
  new EntitySchema({
    name: 'Book',
    target: Book,
    columns: { id, title: text },
    relations: {
      shelf: { type: 'many-to-one', target: 'Shelf', inverseSide: 'books' },
      topics: { type: 'many-to-many', target: 'Topic', inverseSide: 'books', joinTable: true },
    },
  }),
  new EntitySchema({
    name: 'Topic',
    target: Topic,
    columns: { id, name: text },
    relations: { books: { type: 'many-to-many', target: 'Book', inverseSide: 'topics' } },
  }),
];

const dataSource = new DataSource({ type: 'sqljs', entities, synchronize: true });
const { manager } = await dataSource.initialize();

const [study, attic] = await manager.save(Shelf, [{ room: 'Study' }, { room: 'Attic' }]);
const [sea, maps] = await manager.save(Topic, [{ name: 'Sea' }, { name: 'Maps' }]);
const almanacs = Array.from({ length: 150 }, (_, index) => ({
  title: `Almanac ${1850 + index}`,
  shelf: attic,
}));
await manager.save(Book, [
  { title: 'Tide Tables', shelf: study, topics: [sea] },
  { title: 'Coastal Atlas', shelf: study, topics: [sea, maps] },
  ...almanacs,
]);

// An entity does not know its data source, and many-to-many relations are hidden by default.
configure({ orm: { typeorm: dataSource }, relations: { through: true } });

await scry({
  study: await manager.findOneBy(Shelf, { room: 'Study' }),
  attic: await manager.findOneBy(Shelf, { room: 'Attic' }),
  booksByTitle: manager.createQueryBuilder(Book, 'book').orderBy('book.title'),
});
await dataSource.destroy();
