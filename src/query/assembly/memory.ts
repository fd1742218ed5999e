import { Entry, Found, Member } from '../scan/protocol';

export const RECENT_TABLE: usize = 1024;
/** The driver lays out all from here on. */
export const FREE_MEMORY: usize = 131072;

memory.grow(2 - memory.size());

export const ENTRY_BYTES: usize = Entry.Length * 4;

let members: usize = 0;
export let entries: usize = 0;
/** The size of one record's entries. */
export let recordBytes: usize = 0;
/** Where the last scan stopped. */
export let position: usize = 0;

export function setUp(membersAt: usize, memberCount: usize, entriesAt: usize): void {
  members = membersAt;
  entries = entriesAt;
  recordBytes = memberCount * ENTRY_BYTES;
}

export function stopAt(at: usize): void {
  position = at;
}

export function byteAt(at: usize): u32 {
  return load<u8>(at);
}

export function memberPart(member: usize, part: Member): usize {
  return load<u32>(members + (member * Member.Length + part) * 4);
}

export function setEntry(entry: usize, found: Found, start: usize, end: usize): void {
  store<u32>(entry, found, Entry.Found * 4);
  store<u32>(entry, start, Entry.Start * 4);
  store<u32>(entry, end, Entry.End * 4);
}

export function clearEntries(from: usize, to: usize): void {
  for (let entry = from; entry < to; entry += ENTRY_BYTES) store<u32>(entry, Found.Nothing);
}
