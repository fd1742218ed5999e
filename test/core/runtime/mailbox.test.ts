import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Mailbox, pollOrWait, post, sharedIntegers } from '#core/runtime/mailbox.js';

/** The query worker answers every request. This one fails, since no scan has begun. */
const REQUEST = { kind: 'sum' };
const ANSWER = { takenCount: 0, hasFailed: true };

function watchWaits() {
  const wait = vi.spyOn(Atomics, 'wait');
  onTestFinished(() => wait.mockRestore());
  return wait;
}

test("a worker's messages arrive without the event loop", () => {
  const mailbox = new Mailbox('query', {});
  onTestFinished(() => void mailbox.worker.terminate());
  expect(mailbox.receive()).toBeUndefined();
  expect(mailbox.receive(1)).toBeUndefined();
  mailbox.port.postMessage(REQUEST);
  expect(mailbox.receive(30_000)).toEqual(ANSWER);
  expect(mailbox.receive()).toBeUndefined();
});

test('it blocks only if the poll found nothing, and there is time to wait', () => {
  const wait = watchWaits();
  const count = sharedIntegers(1);
  pollOrWait(count, () => true, 1);
  pollOrWait(count, () => false, 0);
  expect(wait).not.toHaveBeenCalled();
  pollOrWait(count, () => false, 1);
  expect(wait).toHaveLastReturnedWith('timed-out');
});

test('a message that is posted during the poll ends the wait', () => {
  const wait = watchWaits();
  const outbox = { port: new MessageChannel().port1, postCount: sharedIntegers(1) };
  function justMissIt() {
    post(outbox, 'late');
    return false;
  }
  pollOrWait(outbox.postCount, justMissIt, 1);
  expect(wait).toHaveLastReturnedWith('not-equal');
});
