// The tab of a stopped program. It stays while the program steps, and moves from stop to stop.
import type { Debugger } from 'node:inspector';
import type { Context } from 'node:vm';
import { createTab, type Setup } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { InputError, messageOf } from '#core/errors.js';
import type { Node } from '#core/tree/node.js';
import { faultNode, ROOT_KEY } from '#core/tree/nodes.js';
import type { CurrentCode, ProgramStop, StepRequest } from '#core/tree/program-stop.js';
import type { Row } from '#core/tree/row.js';
import type { Source } from '#core/tree/source.js';
import { VariableScope, type Scope } from '#sources/values/expressions/expression.js';
import type { Reader } from '#sources/values/reader.js';
import { locationsOnLine } from '../debugger/break-locations.js';
import { PAST_BODY, type Frame } from '../debugger/frame.js';
import { placeText, type SourceLine } from '../debugger/source-lines.js';
import { PrintedLines } from '../stepping/printed-lines.js';
import { rememberOpenRows } from './open-rows.js';
import { sourceLineOf } from './source-rows.js';
import { frameAt, stopNode, type Stop } from './stop-rows.js';
import { namingProblem } from '../source-names/mapped-scripts.js';

const NO_PICK = 'scry.here() has returned, so nothing takes a pick. = names a value, yy copies it';

export type StepPlan =
  | Exclude<StepRequest, { kind: 'line' }>
  | { readonly kind: 'line'; readonly location: Debugger.Location };

interface StopOptions {
  /** The console whose variables `c` knows besides the frame's. */
  readonly outer?: Context;
  /** `--eval`, whose result is shown in place of the variables. */
  readonly expression?: { readonly text: string; evaluate(root: Node, scope: Scope): unknown };
}

function firstLocationOn(place: SourceLine): Debugger.Location {
  const [first] = locationsOnLine(place.script, place.file, place.line);
  if (!first) throw new InputError(`There is no code on ${placeText(place)}`);
  const { scriptId, lineNumber, columnNumber } = first;
  return { scriptId, lineNumber, columnNumber };
}

function codeAt(place: SourceLine | undefined): CurrentCode | undefined {
  const lines = place?.readLines();
  return place && lines && { place: placeText(place), lines, line: place.line };
}

export class StopView implements ProgramStop {
  readonly tab: Tab;
  readonly printed = new PrintedLines();
  code: CurrentCode | undefined;
  whyNoPick: string | undefined;
  /** Whether a pick goes to a call of `scry.here()`. Under `--break` and `--run` it is printed. */
  returnsPicks = false;

  readonly #options: StopOptions;
  readonly #givenTitle: string | undefined;
  /** For each function that a step has left, how to open its rows again. */
  readonly #reopeners = new Map<string, () => void>();
  #stop: Stop;
  #root!: Node;
  #plan: StepPlan | undefined;
  #hasJumped = false;
  #problem: string | undefined;
  #onChange: (() => void) | undefined;

  constructor(stop: Stop, setup: Setup, options: StopOptions = {}) {
    this.#stop = stop;
    this.#options = options;
    this.#givenTitle = setup.title === this.#place ? undefined : setup.title;
    const scopeAt = (row: Row) => this.#scopeOf(options.expression ? undefined : row);
    this.tab = createTab({ ...setup, scopeAt }, (reader) => this.#open(reader));
    this.#enter();
  }

  /** The innermost one. */
  get frame(): Frame | undefined {
    return this.#stop.frames[0];
  }

  get output(): readonly string[] {
    return this.printed.lines;
  }

  get canStep(): boolean {
    return this.frame?.isPaused === true;
  }

  isSourceLine(node: Node): boolean {
    return sourceLineOf(node) !== undefined;
  }

  planStep(request: StepRequest): void {
    if (!this.canStep) throw new InputError('The program has left this place, so it cannot step');
    if (request.kind !== 'line') return void (this.#plan = request);
    const { line } = request;
    const current = this.frame!.sourceLine;
    const place = typeof line === 'number' ? current && { ...current, line } : sourceLineOf(line);
    if (!place) throw new InputError('Evaluated code has no lines to run to');
    this.#plan = { kind: 'line', location: firstLocationOn(place) };
  }

  takePlan(): StepPlan | undefined {
    const plan = this.#plan;
    this.#plan = undefined;
    this.#hasJumped = plan?.kind === 'line';
    return plan;
  }

  /** Shows the next stop. `isAtCall` says that it is at a `scry.here()`. */
  moveTo(stop: Stop, { isAtCall }: { isAtCall: boolean }): void {
    const leftKey = this.frame?.functionKey ?? '';
    const enteredKey = stop.frames[0]?.functionKey ?? '';
    const isSameFunction = leftKey === enteredKey;
    if (!isSameFunction) {
      this.#reopeners.set(leftKey, rememberOpenRows(this.tab));
      this.tab.highlights.skipStep();
    }
    // A step within one call may assign the argument, so only a jump is checked.
    const isOtherCall = this.frame && stop.frames[0]?.isOtherCallThan(this.frame);
    if (isOtherCall && this.#hasJumped) {
      this.tab.warn('This may be another call: its first argument differs');
    }
    this.#stop = stop;
    this.whyNoPick = this.returnsPicks && !isAtCall ? NO_PICK : undefined;
    this.#enter();
    this.#readAgain();
    if (!isSameFunction) this.#reopeners.get(enteredKey)?.();
  }

  get #place(): string {
    const place = this.frame?.sourceLine;
    return place ? placeText(place) : 'paused';
  }

  #scopeOf(row: Row | undefined): Scope {
    const frame = row ? frameAt(row, this.#stop.frames) : this.frame;
    const { outer } = this.#options;
    return frame ? new VariableScope(frame, outer) : outer;
  }

  #read(reader: Reader): Node {
    const root = stopNode(reader, this.#stop, this.printed);
    const { expression } = this.#options;
    if (!expression) return root;
    return reader.node(expression.evaluate(root, this.#scopeOf(undefined)), ROOT_KEY);
  }

  #readAgain(): void {
    try {
      this.#root = this.#read(this.tab.reader);
    } catch (error) {
      this.#root = faultNode(ROOT_KEY, messageOf(error));
    }
    this.#onChange?.();
  }

  #open(reader: Reader): Source {
    this.#root = this.#read(reader);
    const root = () => this.#root;
    return {
      get root() {
        return root();
      },
      stop: this,
      onChange: (listener) => (this.#onChange = () => listener('replaced')),
    };
  }

  #enter(): void {
    const { expression } = this.#options;
    const title = this.#givenTitle ?? this.#place;
    this.tab.title = expression ? `${title}: ${expression.text}` : title;
    this.tab.caller = this.#givenTitle === undefined ? undefined : this.#place;
    this.code = codeAt(this.frame?.sourceLine);
    const script = this.frame?.sourceLine?.script;
    const problem = this.frame?.isPastBody ? PAST_BODY : script && namingProblem(script);
    if (problem !== undefined && problem !== this.#problem) this.tab.warn(problem);
    this.#problem = problem;
    if (expression) return;
    for (const frame of this.#stop.frames) frame.onAssign = () => this.#readAgain();
  }
}
