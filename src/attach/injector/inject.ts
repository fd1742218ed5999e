// Loading scry into a program through its inspector.
import type { Runtime } from 'node:inspector';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '#core/errors.js';
import { packageFile } from '#core/runtime/package-files.js';
import { formatBytes } from '#core/text/numbers.js';
import { GC_CHECK_OFF, GC_CHECK_ON, mayFailGcCheck } from '../memory/gc-check.js';
import { heapRoom, type HeapFacts } from '../memory/heap-limit.js';
import { wantsStack, type AttachRequest } from '../request.js';
import { bootstrap, type Plan } from './bootstrap.js';
import { connect, type Endpoint, type InspectorClient } from './inspector-client.js';
import { openInspector } from './open-inspector.js';
import { keepLastMatch } from '../last-match.js';

/** An event loop that has not turned for this long counts as stuck. */
const STUCK_MS = 500;
const STEP_MS = 200;
const MIN_NODE_VERSION = 20;
/** What scry's own code and data add to the program's heap. */
const PRINTER_HEAP_BYTES = 7e6;
const VIEWER_HEAP_BYTES = 10e6;
const READ_HEAP = `JSON.stringify({
  usedBytes: require('v8').getHeapStatistics().used_heap_size,
  sizeLimit: require('v8').getHeapStatistics().heap_size_limit,
  flags: [process.env.NODE_OPTIONS, ...process.execArgv].join(' '),
})`;

type Reply = Runtime.EvaluateReturnType;

const loadingError = (reason: string | undefined) =>
  new InputError(`the program cannot load scry: ${reason}`);

function resultOf({ result, exceptionDetails }: Reply): Runtime.RemoteObject {
  if (exceptionDetails) throw loadingError(result.description?.split('\n')[0]);
  return result;
}

/** V8 evaluates an expression between any two statements of the program. */
const unnoticed = (expression: string) =>
  `((restore) => { try { return ${expression}; } finally { restore(); } })((${keepLastMatch.toString()})())`;

async function evaluate(client: InspectorClient, code: string) {
  const parameters = { expression: unnoticed(code), includeCommandLineAPI: true, silent: true };
  return resultOf(await client.send<Reply>('Runtime.evaluate', parameters));
}

async function checkProgram(client: InspectorClient, pid: number, endpoint: Endpoint) {
  if (endpoint.isOurs && endpoint.publicHost) {
    throw new InputError(
      `process ${pid} opened its inspector on ${endpoint.publicHost}, where anyone could run code in it: scry has closed it again`,
    );
  }
  const version = String((await evaluate(client, 'process.versions.node')).value);
  if (parseInt(version) < MIN_NODE_VERSION) {
    throw new InputError(
      `process ${pid} is Node ${version}: scry needs ${MIN_NODE_VERSION} or later`,
    );
  }
}

async function readHeap(client: InspectorClient): Promise<HeapFacts> {
  return JSON.parse(String((await evaluate(client, READ_HEAP)).value)) as HeapFacts;
}

const setV8Flag = (client: InspectorClient, flag: string) =>
  evaluate(client, `require('v8').setFlagsFromString('${flag}')`);

function checkHeapRoom(pid: number, heap: HeapFacts, { hasViewer }: AttachRequest): void {
  const room = heapRoom(heap);
  const need = hasViewer ? VIEWER_HEAP_BYTES : PRINTER_HEAP_BYTES;
  if (room >= need) return;
  throw new InputError(
    `attaching could end process ${pid}: scry needs about ${formatBytes(need)}, and its heap has ${formatBytes(room)} left. To go ahead, use --yes`,
  );
}

/** Pauses and takes one step, which deoptimises the frame so that variables can be assigned. */
async function pauseForAssigning(client: InspectorClient): Promise<true> {
  const pausedBy = (method: string) =>
    Promise.all([client.next('Debugger.paused'), client.send(method)]).then(() => true);
  await client.send('Debugger.enable');
  await pausedBy('Debugger.pause');
  const hasStepped = await Promise.race([pausedBy('Debugger.stepInto'), sleep(STEP_MS, false)]);
  // A step never finishes inside a runaway regular expression.
  if (!hasStepped) await pausedBy('Debugger.pause');
  return true;
}

async function load(client: InspectorClient, plan: Plan): Promise<void> {
  const source = `(${bootstrap.toString()})(require, ${JSON.stringify(plan)})`;
  const { objectId } = await evaluate(client, source);
  async function ask(member: 'start()' | 'hasBegun()' | 'takeOver()'): Promise<unknown> {
    const functionDeclaration = `function () { return ${unnoticed(`this.${member}`)}; }`;
    const awaitPromise = member === 'start()';
    const parameters = { objectId, functionDeclaration, awaitPromise, silent: true };
    return resultOf(await client.send<Reply>('Runtime.callFunctionOn', parameters)).value;
  }

  const done = ask('start()');
  const isSlow = await Promise.race([done.then(() => false), sleep(STUCK_MS, true)]);
  const seemsStuck = isSlow && !(await ask('hasBegun()'));
  if (seemsStuck) {
    // A function that has been stepped in stays unoptimised, so a program that runs on is not paused.
    const isReady =
      !wantsStack(plan.request) ||
      (await Promise.race([done.then(() => false), pauseForAssigning(client)]));
    const answer = isReady && (await ask('takeOver()'));
    await client.send('Debugger.disable');
    if (typeof answer === 'string') {
      throw new InputError(`the program is blocked where scry cannot run:\n${answer}`);
    }
    if (answer) return;
  }
  const failure = await done;
  if (typeof failure === 'string') throw loadingError(failure);
}

/** Node does not exit while a debugger is connected. */
async function leaveWhenProgramEnds(client: InspectorClient): Promise<void> {
  await Promise.all([
    client.next('NodeRuntime.waitingForDisconnect'),
    client.send('NodeRuntime.notifyWhenWaitingForDisconnect', { enabled: true }),
  ]);
  client.close();
}

/** `isWanted` turns false when the user has given up: the port is then only closed again. */
export async function inject(
  pid: number,
  request: AttachRequest,
  isWanted: () => boolean,
): Promise<void> {
  const endpoint = await openInspector(pid);
  const client = await connect(endpoint);
  leaveWhenProgramEnds(client).catch(() => {});
  let isLoaded = false;
  let isGcCheckOff = false;
  try {
    await checkProgram(client, pid, endpoint);
    const heap = await readHeap(client);
    if (!request.yes) checkHeapRoom(pid, heap, request);
    if (!isWanted()) return;
    isGcCheckOff = mayFailGcCheck(heap);
    if (isGcCheckOff) await setV8Flag(client, GC_CHECK_OFF);
    const files = ['app', 'agent'].map((name) => packageFile(`dist/${name}.cjs`));
    await load(client, {
      files,
      request: { ...request, isGcCheckOff },
      closesPort: endpoint.isOurs,
    });
    isLoaded = true;
  } finally {
    if (!isLoaded && isGcCheckOff) await setV8Flag(client, GC_CHECK_ON).catch(() => {});
    // Closing the port also drops the connection, so no reply comes.
    if (!isLoaded && endpoint.isOurs) await evaluate(client, 'process._debugEnd()').catch(() => {});
    client.close();
  }
}
