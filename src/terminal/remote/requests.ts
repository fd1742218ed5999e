// The screen's side of the clipboard, the pager, the editor, the shell and saving.
import {
  appendFileSync,
  closeSync,
  copyFileSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { expandHome } from '#core/runtime/file-completion.js';
import { InputError, messageOf } from '#core/errors.js';
import { settle } from '#core/task.js';
import type { Device } from '../device.js';
import { writeAtomically } from '#core/write/atomic-file.js';
import type { Request, ToProgram } from './protocol.js';
import type { Service } from '../key-meanings.js';
import { clip, quote } from '#core/text/escape.js';

const CHUNK_BYTES = 2 ** 16;
const MAX_QUOTED_LENGTH = 200;

interface Requester {
  readonly device: Device;
  send(message: ToProgram): void;
  /** Whether the user has agreed: by typing `text` at the prompt, or else by answering yes. */
  confirm(text: string, verb: 'Run' | 'Write'): Promise<boolean>;
  /** Whether the user has agreed: by the key for this service, or else by answering yes. */
  allows(service: Service, question: string, signal?: AbortSignal): Promise<boolean>;
}

function* textOf(file: string): Iterable<string> {
  const descriptor = openSync(file, 'r');
  const buffer = Buffer.alloc(CHUNK_BYTES);
  const decoder = new StringDecoder();
  try {
    for (;;) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return;
      yield decoder.write(buffer.subarray(0, length));
    }
  } finally {
    closeSync(descriptor);
  }
}

export class Requests {
  readonly #requester: Requester;
  readonly #running = new Map<number, AbortController>();
  #folder: string | undefined;

  constructor(requester: Requester) {
    this.#requester = requester;
  }

  addData(id: number, text: string): void {
    appendFileSync(this.#file(`${id}.data`), text);
  }

  async serve(id: number, request: Request): Promise<void> {
    const controller = new AbortController();
    this.#running.set(id, controller);
    try {
      const result = await this.#perform(id, request, controller.signal);
      this.#requester.send({ type: 'reply', id, result });
    } catch (error) {
      this.#requester.send({ type: 'reply', id, error: messageOf(error) });
    }
    this.#running.delete(id);
    this.cancel(id);
  }

  cancel(id: number): void {
    this.#running.get(id)?.abort();
    if (this.#folder) rmSync(this.#file(`${id}.data`), { force: true });
  }

  close(): void {
    for (const controller of this.#running.values()) controller.abort();
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
    this.#folder = undefined;
  }

  #file(name: string): string {
    this.#folder ??= mkdtempSync(join(tmpdir(), 'scry-'));
    return join(this.#folder, name);
  }

  async #perform(id: number, request: Request, signal: AbortSignal): Promise<string> {
    const { device } = this.#requester;
    if (!device.isTaken) throw new InputError('The screen is not showing this program');
    if (request.action === 'copy') return this.#copy(request.text, signal);
    if (request.action === 'open') return this.#open(request);

    const data = textOf(this.#file(`${id}.data`));
    if (request.action === 'pipe') {
      const isWanted = await this.#requester.confirm(request.command, 'Run');
      if (!isWanted || signal.aborted) throw new InputError('Not run');
      return (await settle(device.pipe(request.command, data), signal)).result;
    }
    const isWanted = await this.#requester.confirm(request.name, 'Write');
    if (!isWanted || signal.aborted) throw new InputError('Not saved');
    return String((await settle(writeAtomically(expandHome(request.name), data))).result);
  }

  async #copy(text: string, signal: AbortSignal): Promise<string> {
    const question = `Copy ${quote(clip(text, MAX_QUOTED_LENGTH))} to the clipboard?`;
    if (!(await this.#requester.allows('copy', question, signal))) {
      throw new InputError('Not copied');
    }
    return this.#requester.device.copy(text);
  }

  /** A file with a line is source code. Any other is about to be removed, so it is copied. */
  #open({ program, file, line }: Request & { action: 'open' }): string {
    if (!statSync(file).isFile()) throw new InputError(`${file} is not a file`);
    const path = line === undefined ? this.#file(basename(file)) : resolve(file);
    if (line === undefined) copyFileSync(file, path);
    const allowing = this.#requester.allows(program, `Open ${file} in the ${program}?`);
    // After the reply has gone, so that the program need not wait.
    setImmediate(() => void this.#openIfAllowed(allowing, program, path, line));
    return '';
  }

  async #openIfAllowed(
    allowing: Promise<boolean>,
    ...opened: Parameters<Device['open']>
  ): Promise<void> {
    const { device } = this.#requester;
    try {
      if (!(await allowing)) throw new InputError('Not opened');
      if (device.isTaken) device.open(...opened);
    } catch (error) {
      this.#requester.send({ type: 'fault', message: messageOf(error) });
    }
  }
}
