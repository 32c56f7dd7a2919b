import { basename } from 'node:path/posix';
import {
  definitionOf,
  type EditorUse,
  editorUsesIn,
  guardedNamesIn,
  isPlayerScript,
} from '../../analysis/builds/index.js';
import { guardEditorUses } from '../../fixes/editor-guard.js';
import type { Model } from '../../semantics/model.js';
import { groupBy } from '../../source/group.js';
import { maxEvidence } from '../../wording/assets.js';
import { type Cause, type ChangeContext, code, defineRule, type Report } from '../rule.js';

const example = (body: string): Record<string, string> => ({
  'Assets/LevelMarker.cs': `using UnityEditor;
using UnityEngine;

public class LevelMarker : MonoBehaviour
{
    public void Snap()
    {
        transform.position = Vector3.zero;
${body}
    }
}
`,
});

export default defineRule({
  id: 'editor-code-in-player',
  family: 'wiring',
  summary: 'Code that the player compiles uses what only the editor has',
  breaksBuild: true,
  guidance: {
    why: `The editor compiles every script against \`UnityEditor\`, and a player's build does not. So the game runs in Play mode, and
the next build fails. The same goes for an unused \`using UnityEditor.Something;\`, which an IDE adds by mistake, and for a member that
is declared under \`#if UNITY_EDITOR\` and used outside it.

Put the code under \`#if UNITY_EDITOR\`, or move it to an \`Editor\` folder. Below an assembly definition such a folder means nothing:
it needs an \`.asmdef\` of its own, whose only platform is Editor.`,
    bad: example('        EditorUtility.SetDirty(this);'),
    good: example('#if UNITY_EDITOR\n        EditorUtility.SetDirty(this);\n#endif'),
    silence: `A bare \`using UnityEditor;\` builds, and is left alone. So are editor and test assemblies, assemblies with define constraints,
and code under an \`#if\` that some players leave out. A review also checks the imported code that the change adds or edits. Switch the rule off in a project that never builds a player.`,
    links: [
      { title: 'Conditional compilation', url: 'https://docs.unity3d.com/Manual/platform-dependent-compilation.html' },
      { title: 'Reserved folder names', url: 'https://docs.unity3d.com/Manual/SpecialFolders.html' },
    ],
  },
  visit: {
    unit({ file }, { model, report }) {
      const uses = editorUsesIn(model, file);
      if (uses.length > 0) report(reportOn(model, uses));
    },
  },
  compare(context) {
    const { base, model, changes, report } = context;
    const changed = new Set(changes.map(({ headPath }) => headPath));
    const broken = suspectsOf(context).flatMap(([basePath, path]) => {
      const uses = usesAt(model, path);
      return uses.length > 0 && (basePath === undefined || usesAt(base, basePath).length === 0) ? [uses] : [];
    });
    const changedDefinitionOf = ([first]: readonly EditorUse[]): string | undefined => {
      const { path } = first!.node.file;
      const definition = definitionOf(model, path);
      return !first!.declaration && changed.has(definition) && !changed.has(path) ? definition : undefined;
    };
    for (const [definition, files] of groupBy(broken, changedDefinitionOf)) {
      if (definition !== undefined) report(reportOnDefinition(definition, files));
      else for (const uses of files) report(reportOn(model, uses));
    }
  },
});

function usesAt(model: Model, path: string): EditorUse[] {
  const file = model.file(path);
  return file ? editorUsesIn(model, file) : [];
}

/**
 * The scripts, by their old and new paths, that the change can break out of sight of `visit`: imported ones, moved ones,
 * those that join another assembly, and the users of what it puts under `#if`.
 */
function suspectsOf({ base, model, changes }: ChangeContext): [basePath: string | undefined, path: string][] {
  const textAt = (side: Model, path: string | undefined): string => (path ? side.textOf(path) : '');
  const basePaths = new Map(changes.map(({ basePath, headPath }) => [headPath, basePath]));
  const redefines = changes.some(({ basePath, headPath }) => /\.asm(def|ref)$/.test(basePath ?? headPath!));
  if (!redefines && !changes.some(({ headPath }) => headPath?.endsWith('.cs'))) return [];
  const entering = model
    .pathsMentioning('UnityEditor')
    .filter((path) => basePaths.has(path) || (redefines && !isPlayerScript(base, path)));
  const newlyGuarded = model.pathsMentioning('UNITY_EDITOR').flatMap((path) => {
    const old = textAt(base, basePaths.get(path));
    const known = new Set(guardedNamesIn(old));
    return old === ''
      ? []
      : guardedNamesIn(textAt(model, path)).filter((name) => !known.has(name) && old.includes(name));
  });
  return [...new Set([...entering, ...newlyGuarded.flatMap((name) => model.pathsMentioning(name))])]
    .filter((path) => isPlayerScript(model, path))
    .map((path) => [basePaths.has(path) ? basePaths.get(path) : path, path]);
}

function listNames(uses: readonly EditorUse[]): string {
  const names = [...new Set(uses.map(({ name }) => name))];
  return names.slice(0, 3).map(code).join(', ') + (names.length > 3 ? ` and ${names.length - 3} more` : '');
}

const definitionCause = (path: string): Cause => ({ key: `editor-assembly:${path}`, at: { path, line: 1 } });

function reportOn(model: Model, uses: readonly EditorUse[]): Report {
  const { node, name, declaration } = uses[0]!;
  const { path } = node.file;
  const definition = /(^|\/)Editor\//.test(path) ? definitionOf(model, path) : undefined;
  const where = declaration
    ? `${code(name)} is declared under \`#if UNITY_EDITOR\`, and is used here outside it.`
    : definition
      ? `This script uses ${listNames(uses)}. Its \`Editor\` folder does not keep it out of the player, because it belongs to ${code(basename(definition))}, which is built for every platform.`
      : `This script is compiled into the player, which lacks ${listNames(uses)}.`;
  return {
    at: node,
    kind: declaration ? 'editor-only-member' : definition ? 'editor-folder-in-player-assembly' : 'editor-api',
    title: `${code(name)} exists only in the editor, so the player does not build`,
    message: `${where} Play mode works, and the next build fails to compile.`,
    symbol: name,
    evidence: [
      ...(declaration ? [{ node: declaration, note: `${code(name)} is declared for the editor only` }] : []),
      ...uses.slice(1, maxEvidence).map((use) => ({ node: use.node, note: `${code(use.name)} is editor-only too` })),
    ],
    cause: declaration
      ? { key: `editor-member:${name}`, at: declaration }
      : definition
        ? definitionCause(definition)
        : undefined,
    fix: definition ? undefined : guardEditorUses(model, uses),
  };
}

function reportOnDefinition(path: string, files: readonly (readonly EditorUse[])[]): Report {
  const name = code(basename(path));
  const scripts = files.length === 1 ? '1 script that uses' : `${files.length} scripts that use`;
  return {
    at: { path, line: 1, text: '{', key: 'platforms' },
    kind: 'assembly-takes-in-editor-code',
    title: `${name} puts editor code into the player`,
    message:
      `${name} is built for every platform, and now takes in ${scripts} ${listNames(files.flat())}, so the next build fails ` +
      'to compile. Give the editor code an assembly definition whose only platform is Editor.',
    symbol: basename(path),
    evidence: files.slice(0, maxEvidence).map((uses) => ({ node: uses[0]!.node, note: `uses ${listNames(uses)}` })),
    cause: definitionCause(path),
  };
}
