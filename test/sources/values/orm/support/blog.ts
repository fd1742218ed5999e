import { range } from './browser.js';

/** User 1 wrote enough posts for three pages, and user 2 none. */
export const USERS = [
  { id: 1, name: 'first' },
  { id: 2, name: 'second' },
];

export const POST_IDS = range(1, 250);

/** A post that has no author. */
export const ORPHAN = 999;

/** Stored backwards, and with only two titles, so that a missing order shows. */
export const POSTS = [
  ...POST_IDS.toReversed().map((id) => ({ id, title: id % 2 ? 'odd' : 'even', authorId: 1 })),
  { id: ORPHAN, title: 'orphan', authorId: null },
];

export const ODD_IDS = POST_IDS.filter((id) => id % 2 === 1);

/** User 1's posts by title, and then by id. */
export const IDS_BY_TITLE = [...POST_IDS.filter((id) => id % 2 === 0), ...ODD_IDS];
