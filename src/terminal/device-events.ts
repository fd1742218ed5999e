/** The callbacks that are passed to `Device.take`. */
export interface DeviceEvents {
  /** Bytes as the terminal sent them. */
  onInput(chunk: Uint8Array): void;
  /** The screen must be redrawn: its size has changed, or another program has used it. */
  onRedraw(): void;
  /** An action in the screen's process, such as opening the editor, has failed. */
  onError(message: string): void;
  /** The terminal is gone, or a signal asks the program to end. It is already released. */
  onEnd(): void;
}

/** A cell of the screen. Both numbers count from 0. */
export interface Position {
  readonly column: number;
  readonly row: number;
}

export interface Frame {
  /** Text and styles, with no other control sequence. */
  readonly lines: readonly string[];
  readonly hasMouse: boolean;
  /** Where a prompt takes text. Input methods and screen readers need the real cursor there. */
  readonly caret?: Position;
}
