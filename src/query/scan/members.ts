// The wanted fields as the tree that the scanner matches keys against.
import type { Field } from '../fields.js';

/** A name that needs no escapes in JSON, so that its bytes can be matched. */
const PLAIN_NAME = /^[^"\\\x00-\x1f\ud800-\udfff\ufffd]*$/u;

export interface Member {
  readonly name: string;
  /** Its place when parents are listed before their children. The record itself is 0. */
  readonly index: number;
  readonly parent: number;
  /** The index after its last descendant. */
  readonly end: number;
  /** None for a member that is wanted whole. */
  readonly children: readonly Member[];
}

/** Names such as `constructor` are excluded: a record that lacks them still inherits them. */
export const isScannable = (step: string | number): step is string =>
  typeof step === 'string' && PLAIN_NAME.test(step) && !(step in Object.prototype);

/** All members, in the order of their indexes. */
export function membersOf(fields: readonly Field[]): Member[] {
  const members: Member[] = [];
  function add(name: string, parent: number, rests: readonly Field[]): Member {
    const member = { name, index: members.length, parent, end: 0, children: [] as Member[] };
    members.push(member);
    const isWhole = rests.some((rest) => rest.length === 0 || !isScannable(rest[0]!));
    for (const child of new Set(isWhole ? [] : rests.map((rest) => rest[0] as string))) {
      const inner = rests.filter((rest) => rest[0] === child).map((rest) => rest.slice(1));
      member.children.push(add(child, member.index, inner));
    }
    member.end = members.length;
    return member;
  }
  add('', 0, fields);
  return members;
}
