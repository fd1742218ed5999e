const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/** Turns frames into the bytes that change the screen from one to the next. */
export class Painter {
  #painted: readonly string[] = [];

  /** Makes the next frame a whole one, after something else has touched the screen. */
  forget(): void {
    this.#painted = [];
  }

  paint(lines: readonly string[]): string {
    let output = '';
    for (const [index, line] of lines.entries()) {
      if (line !== this.#painted[index]) output += `\x1b[${index + 1};1H\x1b[2K${line}`;
    }
    this.#painted = lines;
    return output && BEGIN_UPDATE + output + END_UPDATE;
  }
}
