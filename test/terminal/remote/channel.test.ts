import { chmodSync, chownSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openChannel } from '#terminal/remote/channel.js';
import { RemoteDevice } from '#terminal/remote/remote-device.js';
import { makePrivateFolder } from '#terminal/system/private-folder.js';
import { folderWith } from '../../support/terminal.js';

test('messages arrive whole and in order, also those sent just before closing', async () => {
  const received = [];
  const channel = await openChannel(undefined, (body) => received.push(body));
  const device = await RemoteDevice.connect(channel.address);
  const sent = [{ line: 'a\nb' }, '🔮'.repeat(500_000), 3];
  for (const body of sent) device.send(body);
  device.close();
  expect(await channel.ended).toBe('closed');
  expect(received).toEqual(sent);
});

test('a channel takes one program, which hears when it closes', async () => {
  const channel = await openChannel(undefined);
  const device = await RemoteDevice.connect(channel.address);
  await expect(RemoteDevice.connect(channel.address)).rejects.toThrow('cannot reach the screen');
  const closed = new Promise((resolve) => device.onClose(resolve));
  channel.close();
  await closed;
  expect([device.isLost, await channel.ended]).toEqual([true, 'left']);
});

describe.runIf(process.getuid)('both sides refuse a folder', () => {
  function expectRefusal(folder, cause) {
    expect(() => makePrivateFolder(folder)).toThrow(cause);
    expect(() => new RemoteDevice(join(folder, 'socket'))).toThrow(cause);
  }

  test('that others can enter', () => {
    const folder = folderWith();
    chmodSync(folder, 0o710);
    expectRefusal(folder, 'is open to other users');
  });

  test('that is a link', () => {
    const link = join(folderWith(), 'link');
    symlinkSync(folderWith(), link);
    expectRefusal(link, 'is not a folder');
  });

  test.runIf(process.getuid?.() === 0)("that is another user's", () => {
    const folder = folderWith();
    chownSync(folder, 54321, 54321);
    expectRefusal(folder, 'belongs to another user');
  });
});
