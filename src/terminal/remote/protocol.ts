// The messages between a program and its screen: one JSON object a line.
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import type { Size } from '#core/input.js';
import type { ColorMode } from '#core/text/theme.js';
import type { Frame } from '../device-events.js';

/** The two sides may be different installations of scry. */
export const PROTOCOL_VERSION = 1;

const MAX_LINE_LENGTH = 2 ** 28;

/** An action that the screen performs. `pipe` and `save` use the `data` messages sent before. */
export type Request =
  | { readonly action: 'copy'; readonly text: string }
  | {
      readonly action: 'open';
      readonly program: 'pager' | 'editor';
      readonly file: string;
      readonly line?: number;
    }
  | { readonly action: 'pipe'; readonly command: string }
  | { readonly action: 'save'; readonly name: string };

export type ToScreen =
  | { readonly type: 'take'; readonly pid: number }
  | { readonly type: 'release' | 'bell' | 'suspend' }
  | ({ readonly type: 'frame' } & Frame)
  | { readonly type: 'data'; readonly id: number; readonly text: string }
  | ({ readonly type: 'request'; readonly id: number } & Request)
  | { readonly type: 'cancel'; readonly id: number }
  | { readonly type: 'message'; readonly body: unknown };

export interface Welcome {
  readonly type: 'welcome';
  readonly version: number;
  readonly size: Size;
  readonly colorMode: ColorMode;
  readonly folder: string;
}

export interface Reply {
  readonly type: 'reply';
  readonly id: number;
  readonly result?: string;
  readonly error?: string;
}

export type ToProgram =
  | Welcome
  | Reply
  /** The bytes, as Latin-1. */
  | { readonly type: 'input'; readonly bytes: string }
  | { readonly type: 'size'; readonly size: Size }
  | { readonly type: 'fault'; readonly message: string }
  /** These two are from the program's own worker. */
  | { readonly type: 'connected' }
  | { readonly type: 'lost'; readonly cause?: string };

/** On Windows, where a pipe is not a file, the address is a private file with its random name. */
export function socketPath(address: string): string {
  return process.platform === 'win32' ? readFileSync(address, 'utf8') : address;
}

export function encode(message: ToScreen | ToProgram): string {
  return `${JSON.stringify(message)}\n`;
}

/** The socket's messages, unchecked. Throws at one that is too long or is not JSON. */
export async function* readMessages(socket: Socket): AsyncGenerator<unknown> {
  let unfinished = '';
  for await (const chunk of socket.setEncoding('utf8') as AsyncIterable<string>) {
    const lines = chunk.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    if (unfinished.length > MAX_LINE_LENGTH) throw new RangeError('a message is too long');
    for (const line of lines) yield JSON.parse(line);
  }
}
