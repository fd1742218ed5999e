import { InputError, messageOf } from '#core/errors.js';
import type { Size } from '#core/input.js';
import { settle, wait, type Task } from '#core/task.js';
import type { UserFiles } from '#core/runtime/user-files.js';
import type { DeviceEvents, Frame } from '../device-events.js';
import type { Device } from '../device.js';
import { runWatched } from '../keyboard/interrupt.js';
import { useRemoteColorMode } from '#core/text/theme.js';
import { Link } from './link.js';
import {
  PROTOCOL_VERSION,
  type Reply,
  type Request,
  type ToProgram,
  type Welcome,
} from './protocol.js';

/** How long the program blocks for a screen that does not answer. */
const TIMEOUT_MS = 10_000;
/** A screen that is in a pager sends its welcome late. The viewer starts without it. */
const WELCOME_TIMEOUT_MS = 1000;
const POLL_MS = 5;
const CHUNK_LENGTH = 2 ** 16;
/** With this much waiting for the screen, frames are skipped and data pauses. */
const MAX_UNSENT_LENGTH = 2 ** 20;

type ConnectOptions = Pick<Device, 'isBackground'>;

/** The program's side: a screen in another process, as a device. */
export class RemoteDevice implements Device {
  readonly isRemote = true;
  readonly isBackground: boolean;
  isLost = false;

  readonly #link: Link;
  readonly #closeListeners: (() => void)[] = [];
  /** The requests that are being waited for. */
  readonly #replies = new Map<number, Reply | undefined>();
  #welcome: Welcome | undefined;
  #causeOfLoss: string | undefined;
  #size: Size = { columns: 80, rows: 24 };
  #events: DeviceEvents | undefined;
  #isConnected = false;
  #isBlocking = false;
  #ignoresInput = false;
  #lastId = 0;

  /** Connects while the program runs on, or rejects with an InputError. */
  static async connect(address: string, options?: ConnectOptions): Promise<RemoteDevice> {
    const device = new RemoteDevice(address, options, false);
    const deadline = performance.now() + TIMEOUT_MS;
    await settle(device.#waitUntil(() => !!device.#welcome || performance.now() > deadline));
    device.#checkConnected();
    return device;
  }

  /** Connects synchronously, or throws an InputError. */
  constructor(address: string, { isBackground = false }: ConnectOptions = {}, blocks = true) {
    this.isBackground = isBackground;
    this.#link = new Link(address, (message) => this.#receive(message));
    if (!blocks) return;
    this.#blockUntil(() => this.#isConnected);
    this.#blockUntil(() => this.#welcome !== undefined, WELCOME_TIMEOUT_MS);
    this.#checkConnected();
  }

  #checkConnected(): void {
    if (this.#isConnected && !this.isLost) return;
    this.close();
    throw new InputError(`cannot reach the screen: ${this.#causeOfLoss ?? 'it does not answer'}`);
  }

  get userFiles(): UserFiles {
    const folder = this.#welcome?.folder ?? '.';
    return { folder, save: (name, pieces) => this.#save(name, pieces) };
  }

  get isTaken(): boolean {
    return this.#events !== undefined;
  }

  get unsent(): number {
    return this.#link.unsent;
  }

  /** Sends JSON to the screen's `onMessage`. */
  send(body: unknown): void {
    this.#link.send({ type: 'message', body });
  }

  /** Blocks until all is sent or the screen is gone, for `timeoutMs` at most. */
  flush(timeoutMs = Infinity): void {
    const deadline = performance.now() + timeoutMs;
    while (this.unsent > 0 && performance.now() < deadline) {
      this.#link.waitForSending(POLL_MS);
      this.#link.poll(0);
    }
  }

  /** Called once, when either side has closed. `DeviceEvents.onEnd` has been called by then. */
  onClose(listener: () => void): void {
    this.#closeListeners.push(listener);
  }

  close(): void {
    const events = this.#events;
    this.release();
    this.isLost = true;
    this.#link.close();
    events?.onEnd();
    for (const listener of this.#closeListeners.splice(0)) listener();
  }

  size(): Size {
    return this.#size;
  }

  take(events: DeviceEvents): void {
    if (this.isTaken || this.isLost) return;
    this.#events = events;
    useRemoteColorMode(this.#welcome?.colorMode);
    this.#link.keepProgramAlive(!this.isBackground && !this.#isBlocking);
    this.#link.send({ type: 'take', pid: process.pid });
  }

  release(): void {
    this.#isBlocking = false;
    if (!this.isTaken) return;
    this.#events = undefined;
    useRemoteColorMode(undefined);
    this.#link.keepProgramAlive(false);
    this.#link.send({ type: 'release' });
  }

  block(): void {
    this.#isBlocking = true;
    // The event loop now turns only during a step, and the program may then come to its end.
    this.#link.keepProgramAlive(false);
  }

  poll(waitMs: number): void {
    this.#link.poll(waitMs);
  }

  draw(frame: Frame): void {
    // Only a screen that is stopped or in a pager falls so far behind. It asks for a frame later.
    if (this.unsent < 2 * MAX_UNSENT_LENGTH) this.#link.send({ type: 'frame', ...frame });
  }

  interruptibly(work: () => void): boolean {
    if (this.isLost) return false;
    if (runWatched(this.#link.runState, work)) return true;
    // The key that stopped the code must not reach the viewer too.
    this.#ignoresInput = true;
    this.#link.poll(0);
    this.#ignoresInput = false;
    return false;
  }

  bell(): void {
    this.#link.send({ type: 'bell' });
  }

  suspend(): void {
    this.#link.send({ type: 'suspend' });
  }

  copy(text: string): string {
    return this.#requestBlocking({ action: 'copy', text });
  }

  /** The screen answers as soon as it has the text, so the program runs on meanwhile. */
  open(program: 'pager' | 'editor', file: string, line?: number): void {
    this.#requestBlocking({ action: 'open', program, file, line });
  }

  pipe(command: string, input: Iterable<string>): Task<string> {
    return this.#requestWithData({ action: 'pipe', command }, input);
  }

  *#save(name: string, pieces: Iterable<string>): Task<number> {
    return Number(yield* this.#requestWithData({ action: 'save', name }, pieces));
  }

  #receive(message: ToProgram): void {
    switch (message.type) {
      case 'connected':
        this.#isConnected = true;
        break;
      case 'welcome':
        this.#onWelcome(message);
        break;
      case 'size':
        this.#size = message.size;
        this.#events?.onRedraw();
        break;
      case 'input':
        if (!this.#ignoresInput) this.#events?.onInput(Buffer.from(message.bytes, 'latin1'));
        break;
      case 'reply':
        if (this.#replies.has(message.id)) this.#replies.set(message.id, message);
        break;
      case 'fault':
        this.#events?.onError(message.message);
        break;
      case 'lost':
        this.#causeOfLoss = message.cause;
        this.close();
    }
  }

  #onWelcome(welcome: Welcome): void {
    if (welcome.version !== PROTOCOL_VERSION) {
      return this.#receive({ type: 'lost', cause: 'it is another version of scry' });
    }
    this.#welcome = welcome;
    this.#size = welcome.size;
    if (this.isTaken) useRemoteColorMode(welcome.colorMode);
  }

  #blockUntil(isDone: () => boolean, timeoutMs = TIMEOUT_MS): void {
    const deadline = performance.now() + timeoutMs;
    while (!isDone() && !this.isLost && performance.now() < deadline) this.poll(POLL_MS);
  }

  *#waitUntil(isDone: () => boolean): Task {
    while (!isDone() && !this.isLost) {
      if (this.#isBlocking) yield void this.poll(POLL_MS);
      else yield* wait(() => new Promise((done) => setTimeout(done, POLL_MS).unref()));
    }
  }

  #request(id: number, request: Request): void {
    this.#replies.set(id, undefined);
    this.#link.send({ type: 'request', id, ...request });
  }

  #resultOf(id: number): string {
    const reply = this.#replies.get(id);
    if (reply?.result === undefined) {
      throw new InputError(reply?.error ?? 'The screen does not answer');
    }
    return reply.result;
  }

  #endRequest(id: number): void {
    if (!this.#replies.get(id)) this.#link.send({ type: 'cancel', id });
    this.#replies.delete(id);
  }

  #requestBlocking(request: Request): string {
    const id = ++this.#lastId;
    try {
      this.#request(id, request);
      this.#blockUntil(() => this.#replies.get(id) !== undefined);
      return this.#resultOf(id);
    } finally {
      this.#endRequest(id);
    }
  }

  *#requestWithData(request: Request, data: Iterable<string>): Task<string> {
    const id = ++this.#lastId;
    try {
      yield* this.#upload(id, data);
      this.#request(id, request);
      yield* this.#waitUntil(() => this.#replies.get(id) !== undefined);
      return this.#resultOf(id);
    } finally {
      this.#endRequest(id);
    }
  }

  *#upload(id: number, pieces: Iterable<string>): Task {
    let text = '';
    for (const piece of pieces) {
      text += piece;
      if (text.length >= CHUNK_LENGTH) {
        this.#link.send({ type: 'data', id, text });
        text = '';
        yield* this.#waitUntil(() => this.unsent < MAX_UNSENT_LENGTH);
      }
      yield;
    }
    this.#link.send({ type: 'data', id, text });
  }
}

/** The first of these listeners that answers. A killed listener leaves a dead socket behind. */
export function connectToListener(addresses: readonly string[]): RemoteDevice | undefined {
  for (const address of addresses) {
    try {
      return new RemoteDevice(address);
    } catch (error) {
      const cause = messageOf(error);
      if (!/ECONNREFUSED|ENOENT/.test(cause)) process.stderr.write(`scry: --listen: ${cause}\n`);
    }
  }
  return undefined;
}
