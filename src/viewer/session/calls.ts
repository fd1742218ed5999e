// What `scry()` and `scry.sync()` do.
import { isAbsolute } from 'node:path';
import { programValueOf } from '#core/tree/nodes.js';
import type { Node } from '#core/tree/node.js';
import { holdRunningTest } from '#integrations/vitest.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { hasInspector } from '#sources/values/inspector/inspector.js';
import type { Tab } from '../state/tab.js';
import type { Viewer } from '../viewer.js';
import { chooseDevice } from './choose-device.js';
import { checkedOptions, settingsWith } from './configuration.js';
import { hasTabs, joinSession, runningSession, type Session } from './session.js';
import { valueTab, type Setup } from './tabs.js';
import type { Ending, ViewerLoop } from './viewer-loop.js';
import { printInstead } from './without-terminal.js';
import { shortPath } from '#core/runtime/paths.js';
import { parseStack } from '#sources/values/inspector/parse-stack.js';

export interface Call {
  /** Empty for `scry()`; else the value and the options. */
  readonly args: readonly unknown[];
  /** The stack from the caller on. */
  readonly stack: string;
  readonly scope: Scope;
  /** Makes the tab, in place of one for the value. */
  readonly makeTab?: (setup: Setup) => Tab;
  /** The lens that prints the tab where there is no terminal, if not Pretty. */
  readonly printedLens?: string;
  /** Called once the tab is in the viewer. */
  readonly onOpen?: (viewer: Viewer) => void;
}

/** The pick is boxed, since it may be a thenable. */
export type Answer = { readonly value: unknown } | { readonly error: unknown };

type Answerer = (answer: Answer) => void;

const NOTHING: Answer = { value: undefined };
const NO_INSPECTOR = 'No V8 inspector here: no private fields, closures, proxies or promise states';

/** The calls that wait for the user to leave the viewer, each with the tab that it opened. */
let waiting: { tab: Tab | undefined; answer: Answerer }[] = [];

function answerWith(pick: Node | undefined): Answer {
  try {
    return { value: pick && programValueOf(pick) };
  } catch (error) {
    return { error };
  }
}

/** A pick goes to the call that opened its tab; from any other tab, to the latest call. */
function answerCalls(viewer: Viewer, ending: Ending): void {
  const calls = waiting;
  waiting = [];
  const variables = viewer.takeVariables();
  if (variables.length > 0) process.stderr.write(`scry: new variables: ${variables.join(', ')}\n`);
  if (ending.kind === 'failed') return calls.forEach((call) => call.answer(ending));
  const pick = ending.kind === 'picked' ? ending : undefined;
  const owner = calls.find(({ tab }) => tab?.origin === pick?.tab.origin) ?? calls.at(-1);
  for (const call of calls) call.answer(call === owner ? answerWith(pick?.node) : NOTHING);
}

/** Where there can be no viewer, this says why on stderr, and answers the call. */
function openSession(call: Call, tab: Tab | undefined, answer: Answerer): Session | undefined {
  if (!tab && !hasTabs()) {
    process.stderr.write('scry: there are no tabs to reopen: call scry(value)\n');
    answer(NOTHING);
    return undefined;
  }
  const choice = chooseDevice();
  if (!choice.device) {
    const print = () => {
      printInstead(tab, choice.keyReader, call.printedLens);
      tab?.source.close?.();
      answer(NOTHING);
    };
    const settled = tab?.source.settled?.();
    if (settled) settled.then(print).catch((error: unknown) => answer({ error }));
    else print();
    return undefined;
  }
  const session = joinSession(choice.device, call.scope);
  if (choice.close) session.loop.onEnd(choice.close);
  return session;
}

/** `src/app.js:12`, from a stack that starts at the caller. Code typed at a REPL has none. */
function callSite(stack: string): string | undefined {
  const caller = parseStack(stack).find(
    ({ name, location }) => location ?? name.includes('eval at '),
  );
  const place = caller?.location;
  return place && isAbsolute(place.file) ? `${shortPath(place.file)}:${place.line}` : undefined;
}

function enter(
  call: Call,
  answer: Answerer,
  { isBlocking }: { isBlocking: boolean },
): ViewerLoop | undefined {
  const { args, stack, makeTab, onOpen } = call;
  const [value, options] = args;
  const { title, at, depth, ...overrides } = checkedOptions(options);
  const setup = { title, overrides, settings: settingsWith(overrides), caller: callSite(stack) };
  const tab = makeTab?.(setup) ?? (args.length > 0 ? valueTab(value, setup) : undefined);

  // A call that is made during a step ends the stepping, and gets the viewer to itself.
  if (runningSession()?.loop.isProgramRunning) runningSession()!.loop.end();
  const session = runningSession() ?? openSession(call, tab, answer);
  if (!session) return undefined;
  const { viewer, loop } = session;
  // A server's next request must not switch tabs while the user is working.
  const opensInBackground = !isBlocking && loop.hasHadKeys && !loop.isInTurn;
  if (tab && opensInBackground) {
    viewer.addTabBehind(tab, { at, depth });
    viewer.say(`Another call has opened tab ${viewer.tabs.length}`);
  } else if (tab) viewer.addTab(tab, { at, depth });
  if (!hasInspector()) viewer.say(NO_INSPECTOR);
  onOpen?.(viewer);
  waiting.push({ tab, answer });
  if (waiting.length === 1) loop.onEnd((ending) => answerCalls(viewer, ending));
  return loop;
}

export function callAsync(call: Call, answer: Answerer): void {
  const loop = enter(call, answer, { isBlocking: false });
  if (!loop) return;
  holdRunningTest(loop);
  loop.start();
}

export function callBlocking(call: Call): unknown {
  let result = NOTHING;
  const loop = enter(call, (answer) => (result = answer), { isBlocking: true });
  if (loop) holdRunningTest(loop);
  // Called by code that the viewer itself is running, it can only add its tab.
  if (loop && !loop.isInTurn) loop.block();
  if ('error' in result) throw result.error;
  return result.value;
}
