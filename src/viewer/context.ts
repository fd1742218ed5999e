import type { CommandContext } from './commands/command.js';
import type { Tab } from './state/tab.js';
import type { ViewerState } from './state/viewer-state.js';
import { keymapFor } from './commands/keymap.js';

/** The narrow view of the state that a command gets, tied to one tab. */
export function contextFor(
  state: ViewerState,
  tab: Tab,
  onOpened: (tab: Tab) => void,
): CommandContext {
  const { jobs, tabList } = state;
  return {
    tab,
    tabs: tabList,
    get host() {
      return state.host;
    },
    get isAsking() {
      return state.prompt !== undefined;
    },
    layout: () => state.layout(tab),

    start: (options, task) => jobs.start(tab, options, task),
    isRunning: (lane) => jobs.has(tab, lane),
    untilEnded: (lane) => jobs.untilEnded(tab, lane),
    cancel: (lane) => jobs.cancel(tab, lane),
    cancelVisibleWork() {
      const hadWork = jobs.hasVisibleWork;
      jobs.cancelVisible();
      return hadWork;
    },

    openTab(opened, place) {
      const isWatched = tabList.active === tab;
      if (isWatched) state.cancelPrompt();
      if (place === 'instead') tabList.replace(tab, opened);
      else tabList.add(opened);
      if (isWatched) tabList.show(opened);
      onOpened(opened);
    },
    ask: (question) => state.ask(question),
    say: (text) => state.say(text),
    fail: (error) => state.fail(error),
    showHelp: (search) => state.showHelp(0, search),
    commands: () => keymapFor(tab.settings).everyGroup,
    noteVariable: (name) => state.noteVariable(name),
    leave: (outcome) => state.leave(outcome),
  };
}
