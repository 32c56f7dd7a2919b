export { areCompiledTogether, inheritsAt, isEditorOnly, presenceInPlayer, type Presence } from './compilation.js';
export { audienceOf, type Audience } from './audience.js';
export { definitionOf, type EditorUse, editorUsesIn, guardedNamesIn, isPlayerScript } from './editor-uses.js';
