// `scry` with no file: a Node console with scry's history and completion.
import type { REPLServer } from 'node:repl';
import { completeExpression } from '#viewer/completion/index.js';
import { History, MAX_ENTRIES } from '#config/history.js';
import { currentSettings } from '#viewer/session/configuration.js';
import { library } from '#core/runtime/libraries.js';

function complete(repl: REPLServer, line: string): [candidates: string[], typed: string] {
  if (/^\.\w*$/.test(line)) {
    const commands = Object.keys(repl.commands).map((name) => `.${name}`);
    return [commands.filter((name) => name.startsWith(line)), line];
  }
  try {
    const { start, candidates } = completeExpression(line, {
      scope: undefined,
      rules: currentSettings().completions,
    });
    return [[...candidates], line.slice(start)];
  } catch {
    // A rule of the user's that throws must not end the console.
    return [[], line];
  }
}

export function startConsole(): REPLServer {
  const history = new History('console');
  const repl: REPLServer = library('node:repl').start({
    prompt: 'scry> ',
    useGlobal: true,
    breakEvalOnSigint: true,
    preview: true,
    // REPLs take this, though their types do not say so.
    ...{ historySize: MAX_ENTRIES },
    completer: (line: string, done: (error: null, result: [string[], string]) => void) =>
      done(null, complete(repl, line)),
  });
  // `repl.start` takes neither of these on Node 20.
  Object.assign(repl, { history: history.entries(), removeHistoryDuplicates: true });
  repl.on('history', (entries: string[]) => {
    const [latest = ''] = entries;
    if (latest.startsWith(' ')) entries.shift();
    else history.add(latest);
  });
  return repl;
}

export declare const bundleName: 'console';
