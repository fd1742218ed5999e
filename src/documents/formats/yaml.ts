import type { Document } from 'yaml';
import { InputError } from '../../support/errors.js';
import { library } from '../../support/libraries.js';
import { ROOT_KEY } from '../../tree/nodes.js';
import { describeFaultInText, tooDeep } from '../faults.js';
import { MAX_RECURSIVE_DEPTH } from '../limits.js';
import type { Parsed } from './format.js';
import { yamlNode, type Collection, type YamlValue } from './yaml-node.js';
import { addMember, YamlResolver, type Damage } from './yaml-resolver.js';

function parseDocuments(text: string): Document.Parsed[] {
  try {
    return library('yaml').parseAllDocuments(text, {
      intAsBigInt: true,
      uniqueKeys: false,
      prettyErrors: false,
      // Sets, ordered maps and binary data stay as they are written.
      resolveKnownTags: false,
      customTags: (tags) => tags.filter((tag) => typeof tag === 'string' || tag.default),
    });
  } catch (error) {
    throw error instanceof RangeError ? new InputError(tooDeep(MAX_RECURSIVE_DEPTH)) : error;
  }
}

function firstDamage({ errors }: Document.Parsed): Damage | undefined {
  const [error] = errors.toSorted((a, b) => a.pos[0] - b.pos[0]);
  if (!error) return undefined;
  const cause = error.message.replace(/^[A-Z](?=[a-z ])/, (letter) => letter.toLowerCase());
  return { offset: error.pos[0], cause };
}

/** As after a final `---`. */
function isBlank({ contents, errors }: Document.Parsed): boolean {
  return errors.length === 0 && (!contents || contents.range[0] === contents.range[1]);
}

/** One document is the root. Several are an array. */
export function parseYaml(source: string): Parsed {
  const text = source.replace(/\r\n?/g, '\n');
  const documents: Collection = { kind: 'array', members: [], weight: 0 };
  let damage: Damage | undefined;
  for (const document of parseDocuments(text).filter((each) => !isBlank(each))) {
    const resolver = new YamlResolver(text, firstDamage(document));
    const value = resolver.resolve(document.contents);
    if (value) addMember(documents, { value });
    damage = resolver.damage;
    if (damage) break;
  }

  const [first, second] = documents.members;
  if (!damage) {
    if (!first) throw new InputError('is empty but for comments');
    return { root: yamlNode(second ? documents : first.value, ROOT_KEY) };
  }
  const fault = describeFaultInText(damage.cause, text, damage.offset);
  const intact = first && !second && 'members' in first.value ? first.value : documents;
  const row: YamlValue = { kind: 'fault', text: fault };
  const root = { ...intact, isAnchored: false, members: [...intact.members, { value: row }] };
  return { root: yamlNode(root, ROOT_KEY), fault };
}
