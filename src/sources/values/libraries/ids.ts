// MongoDB's ids and number types, from the bson package.
import { ownData } from '../reflect.js';
import { callLibrary, classConstant, hasMethods, libraryPrototype } from '../openers/marks.js';
import { valueObject } from '../openers/value-object.js';

const UUID_SUBTYPE = 4;
const TEXT_TYPES = new Set(['ObjectId', 'ObjectID', 'Decimal128']);
const NUMBER_TYPES = new Set(['Int32', 'Double']);

function bsonType(value: object): string {
  const prototype = libraryPrototype(value, '_bsontype');
  return prototype ? String(classConstant(prototype, '_bsontype')) : '';
}

const hexText = (id: object) => callLibrary<string>(id, 'toHexString');

export const ID_OPENERS = [
  valueObject({
    mark: '_bsontype',
    when: (value) => TEXT_TYPES.has(bsonType(value)),
    type: bsonType,
    text: (value) =>
      hasMethods(value, 'toHexString') ? hexText(value) : callLibrary(value, 'toString'),
  }),
  valueObject({
    mark: '_bsontype',
    when: (value) => NUMBER_TYPES.has(bsonType(value)),
    type: bsonType,
    text: (number) => String(ownData(number, 'value')),
    data: (number) => ownData(number, 'value'),
  }),
  valueObject({
    mark: '_bsontype',
    when: (value) =>
      ownData(value, 'sub_type') === UUID_SUBTYPE && hasMethods(value, 'toHexString'),
    type: 'UUID',
    text: hexText,
  }),
];
