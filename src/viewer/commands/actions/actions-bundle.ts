// What the less common keys do. It loads when the first of them is pressed.
export { completePath } from '../../completion/index.js';
export { copyJqPath, copyJsPath, copyKey, copyPointer, copyValue } from './copy.js';
export { askForExpression, askForResult, askForShellCommand } from './evaluating.js';
export { addFields, addItems, addMostUseful, addRelations, addRetainers } from './extending.js';
export { askForFilter, runFiltersAgain } from '../lists/filter.js';
export { applyQueryFlags } from '../lists/list-steps.js';
export { addFigure, drillDown, group } from '../lists/grouping.js';
export { askForType, showColumnStats } from '../lists/column-facts.js';
export { findCommand, searchHelp } from './finding-commands.js';
export { askForName } from './naming.js';
export { diffTargets, newTab, replaceTab } from './new-tabs.js';
export { openEditor, openPager } from './programs.js';
export { askForFile } from './saving.js';
export { copyCell, copyCommandLine, hideColumn, sort, toggleTable, undo } from '../lists/table.js';

export declare const bundleName: 'actions';
