import type { Socket } from 'node:net';
import { workingFolder } from '#core/runtime/paths.js';
import type { DeviceEvents, Frame } from '../device-events.js';
import type { Device } from '../device.js';
import { escapeText } from '#core/text/escape.js';
import { styled, terminalColorMode } from '#core/text/theme.js';
import { sanitizeLine, isToScreen } from './validate.js';
import {
  encode,
  PROTOCOL_VERSION,
  readMessages,
  type ToProgram,
  type ToScreen,
} from './protocol.js';
import { Requests } from './requests.js';
import { KeyRequests } from './key-requests.js';
import type { Service } from '../key-meanings.js';

const MAX_REMEMBERED_BYTES = 2 ** 16;
const INVERSE = '7';

/** `closed`: by the program. `vanished`: by the program, with its viewer open. `left`: by us. */
export type CloseReason = 'closed' | 'vanished' | 'left';

interface ClientEvents {
  /** `wantsScreen` may have changed. */
  onScreenRequest(): void;
  /** Gets what the program passed to `send`, unvalidated. Reading waits for a returned promise. */
  onMessage?(body: unknown): unknown;
}

/** The screen's side: one connected program, shown on this process's device when its turn comes. */
export class Client {
  wantsScreen = false;
  pid: number | undefined;

  readonly #socket: Socket;
  readonly #device: Device | undefined;
  readonly #events: ClientEvents;
  readonly #keyRequests = new KeyRequests();
  #requests: Requests | undefined;
  #frame: Frame | undefined;
  /** The latest keys, as Latin-1. */
  #typed = '';
  #question: { readonly text: string; answer(isYes: boolean): void } | undefined;
  #hasLeft = false;

  constructor(socket: Socket, device: Device | undefined, events: ClientEvents) {
    this.#socket = socket.on('error', () => {});
    this.#device = device;
    this.#events = events;
  }

  /** Serves the program until either side hangs up. The device is released by then. */
  async serve(): Promise<CloseReason> {
    const size = this.#device?.size() ?? { columns: 80, rows: 24 };
    const screen = { size, colorMode: terminalColorMode(), folder: workingFolder() ?? '.' };
    this.#send({ type: 'welcome', version: PROTOCOL_VERSION, ...screen });
    try {
      for await (const message of this.#messages()) await this.#receive(message);
      if (this.#hasLeft) return 'left';
      return this.wantsScreen ? 'vanished' : 'closed';
    } finally {
      this.#socket.destroy();
      this.#releaseScreen();
    }
  }

  disconnect(): void {
    this.#hasLeft = true;
    this.#socket.destroy();
    this.#hide();
  }

  /** Gives this program the screen, until it no longer wants it. */
  show(): void {
    const device = this.#device;
    if (!device || this.#requests || this.#hasLeft) return;
    this.#requests = new Requests({
      device,
      send: (message) => this.#send(message),
      confirm: (text, verb) => this.#confirm(text, verb),
      allows: (service, question, signal) => this.#allows(service, question, signal),
    });
    const events: DeviceEvents = {
      onInput: (chunk) => this.#type(Buffer.from(chunk).toString('latin1')),
      onRedraw: () => {
        this.#draw();
        this.#send({ type: 'size', size: device.size() });
      },
      onError: (message) => this.#send({ type: 'fault', message }),
      onEnd: () => this.disconnect(),
    };
    device.take(events);
    events.onRedraw();
  }

  /** The messages end at the first invalid one, as they do if the connection breaks. */
  async *#messages(): AsyncGenerator<ToScreen> {
    try {
      for await (const message of readMessages(this.#socket)) {
        if (!isToScreen(message)) return;
        yield message;
      }
    } catch {
      return;
    }
  }

  #send(message: ToProgram): void {
    if (this.#socket.writable) this.#socket.write(encode(message));
  }

  #receive(message: ToScreen): unknown {
    const shown = this.#requests && this.#device;
    switch (message.type) {
      case 'take':
        this.pid = message.pid;
        this.wantsScreen = true;
        return this.#events.onScreenRequest();
      case 'release':
        return this.#releaseScreen();
      case 'frame':
        this.#frame = { ...message, lines: message.lines.map(sanitizeLine) };
        this.#keyRequests.noteFrame(message);
        return this.#draw();
      case 'bell':
        return shown?.bell();
      case 'suspend':
        return void (shown && this.#suspend(shown));
      case 'data':
        return this.#requests?.addData(message.id, message.text);
      case 'request':
        if (this.#requests) return void this.#requests.serve(message.id, message);
        return this.#send({ type: 'reply', id: message.id, error: 'The screen is busy' });
      case 'cancel':
        return this.#requests?.cancel(message.id);
      case 'message':
        return this.#events.onMessage?.(message.body);
    }
  }

  #hide(): void {
    this.#question?.answer(false);
    if (!this.#requests) return;
    this.#requests.close();
    this.#requests = undefined;
    this.#device?.release();
  }

  #releaseScreen(): void {
    this.#hide();
    this.#frame = undefined;
    this.wantsScreen = false;
    this.#events.onScreenRequest();
  }

  #draw(): void {
    if (!this.#requests || !this.#device) return;
    // A question must be in sight even if the program has sent no frame.
    const frame = this.#frame ?? { lines: [''], hasMouse: false };
    const { columns, rows } = this.#device.size();
    const lines = frame.lines.slice(0, rows);
    // All of a question is shown, on as many lines as it takes.
    const question = this.#question?.text.match(new RegExp(`.{1,${columns}}`, 'gu')) ?? [];
    const kept = lines.slice(0, Math.max(0, lines.length - question.length));
    const asked = question.map((line) => styled(line, INVERSE));
    const caret = this.#question ? undefined : frame.caret;
    this.#device.draw({ ...frame, lines: [...kept, ...asked], caret });
  }

  #type(bytes: string): void {
    if (this.#question) return this.#question.answer(/^y$/i.test(bytes));
    this.#typed = (this.#typed + bytes).slice(-MAX_REMEMBERED_BYTES);
    this.#keyRequests.noteInput(Buffer.from(bytes, 'latin1'));
    this.#send({ type: 'input', bytes });
  }

  /** The program supplies the command or file name, so the user must have typed or confirmed it. */
  #confirm(text: string, verb: 'Run' | 'Write'): Promise<boolean> {
    const typed = Buffer.from(this.#typed, 'latin1')
      .toString()
      .replace(/\x1b\[20[01]~/g, '');
    this.#typed = '';
    if (typed.includes(`${verb === 'Run' ? '!' : 'S'}${text}\r`)) return Promise.resolve(true);
    return this.#ask(`${verb} ${text} here?`);
  }

  async #allows(service: Service, question: string, signal?: AbortSignal): Promise<boolean> {
    return this.#keyRequests.take(service) || this.#ask(question, signal);
  }

  async #suspend(device: Device): Promise<void> {
    if ((await this.#allows('suspend', 'Suspend scry?')) && this.#requests) device.suspend();
  }

  /** The answer is no if `signal` aborts first. */
  #ask(text: string, signal?: AbortSignal): Promise<boolean> {
    this.#question?.answer(false);
    return new Promise((resolve) => {
      const answer = (isYes: boolean) => {
        this.#question = undefined;
        this.#draw();
        resolve(isYes);
      };
      this.#question = { text: `${escapeText(text)} y or n `, answer };
      signal?.addEventListener('abort', () => this.#question?.answer === answer && answer(false));
      this.#draw();
    });
  }
}
