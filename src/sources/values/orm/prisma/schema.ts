import type { RuntimeModels } from './types.js';

export interface RelationField {
  name: string;
  target: string;
  /** Shared by the two ends of a relation. */
  relationName: string | undefined;
  isList: boolean;
  /** The fields of this model that hold the foreign key. None at the other end. */
  foreignKey: string[];
  /** The fields of the target that those point to. */
  references: string[];
}

export interface ModelSchema {
  /** The fields that identify a record. None for a view without a unique key. */
  key: string[];
  relations: RelationField[];
}

/** Completes the client's description of its models from the text of its schema. */
export function readSchema(models: RuntimeModels, text: string): Map<string, ModelSchema> {
  const bodies = modelBodies(text);
  const schemas = new Map<string, ModelSchema>();
  for (const [modelName, { fields }] of Object.entries(models)) {
    const body = bodies.get(modelName) ?? '';
    const lines = fieldLines(body);
    const relations = fields
      .filter(({ kind, relationName }) => kind === 'object' && relationName !== undefined)
      .map(({ name, type, relationName }) => ({
        name,
        target: type,
        relationName,
        isList: /^\w+\s*\[\]/.test(lines.get(name) ?? ''),
        foreignKey: listArgument(lines.get(name) ?? '', 'fields'),
        references: listArgument(lines.get(name) ?? '', 'references'),
      }));
    schemas.set(modelName, { key: keyOf(body, lines), relations });
  }
  return schemas;
}

function modelBodies(text: string): Map<string, string> {
  // Strings and comments may hold anything that looks like syntax.
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, '');
  const blocks = bare.matchAll(/^\s*(?:model|view)\s+(\w+)\s*\{([^}]*)\}/gm);
  return new Map([...blocks].map(([, name = '', body = '']) => [name, body]));
}

/** Each field's type and attributes, by its name. */
function fieldLines(body: string): Map<string, string> {
  const lines = body.matchAll(/^[ \t]*(\w+)[ \t]+(.*)$/gm);
  return new Map([...lines].map(([, name = '', rest = '']) => [name, rest]));
}

function keyOf(body: string, lines: Map<string, string>): string[] {
  const isRequired = (name: string) => !/^\w+\?/.test(lines.get(name) ?? '');
  const marked = (attribute: RegExp) =>
    [...lines].filter(([, rest]) => attribute.test(rest)).map(([name]) => [name]);
  const listed = (attribute: RegExp) =>
    [...body.matchAll(attribute)].map(([, list = '']) => namesIn(list));
  const candidates = [
    ...marked(/@id\b/),
    ...listed(/@@id\([^[]*\[([^\]]*)\]/g),
    ...marked(/@unique\b/),
    ...listed(/@@unique\([^[]*\[([^\]]*)\]/g),
  ];
  return candidates.find((names) => names.every(isRequired)) ?? [];
}

/** The names in an argument such as `fields: [authorId]`. */
function listArgument(attributes: string, argument: string): string[] {
  const list = new RegExp(String.raw`\b${argument}\s*:\s*(\[[^\]]*\]|\w+)`).exec(attributes);
  return namesIn(list?.[1] ?? '');
}

/** The names in a list such as `title(sort: Desc, length: 9), year`. */
function namesIn(list: string): string[] {
  return list.replace(/\([^)]*\)/g, '').match(/\w+/g) ?? [];
}
