// What passes between a device and the one who has taken it.

export interface DeviceEvents {
  /** Bytes as the terminal sent them. */
  onInput(chunk: Uint8Array): void;
  /** A frame is wanted: the size has changed, or the screen was someone else's for a while. */
  onStale(): void;
  /** Something that was left to the user's side has failed. */
  onFault(message: string): void;
  /** The terminal is gone, or a signal asks the program to end. It has been handed back. */
  onEnd(): void;
}

/** One drawn screen. */
export interface Frame {
  /** Text and styles, with no other control sequence. */
  readonly lines: readonly string[];
  readonly hasMouse: boolean;
}
