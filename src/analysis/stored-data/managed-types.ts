// `[SerializeReference]` stores the name, namespace and assembly of each object's class.
import { basename, dirname } from 'node:path/posix';
import { canSee } from '../../assets/roots.js';
import { allSceneGraphs, preloadValues, textAt, valueAt } from '../../assets/scene-graph/index.js';
import type { ChangeContext } from '../../diagnostics/context.js';
import { addTo } from '../../semantics/collections.js';
import { selfType } from '../../semantics/generics.js';
import { type Model, perModel } from '../../semantics/model.js';
import type { TypeSymbol } from '../../semantics/symbols.js';
import { allInterfaces, baseChain, displayType, hasAttribute, hasUnknownBase } from '../../semantics/types.js';
import { groupBy } from '../../source/group.js';
import { changedPaths, symbolsIn, type TypeChange } from './changes.js';
import { membersReferringTo } from './routes.js';
import { managedEntriesIn } from './sites.js';

export interface StoredTypeName {
  /** A nested class is `Outer/Inner`. */
  readonly className: string;
  readonly namespace: string;
  readonly assembly: string;
}

export interface ManagedSite {
  readonly path: string;
  readonly line: number;
  readonly objectName: string;
}

export interface TypeMove extends TypeChange {
  readonly from: StoredTypeName;
  readonly to: StoredTypeName;
  /** The changed assembly definition that took an untouched class to another assembly. */
  readonly definition: string | undefined;
}

function storedTypeNameOf(model: Model, type: TypeSymbol): StoredTypeName {
  const classNameOf = ({ container, name }: TypeSymbol): string =>
    container ? `${classNameOf(container)}/${name}` : name;
  return { className: classNameOf(type), namespace: type.namespace, assembly: model.assemblyOf(pathOf(type)).name };
}

function pathOf({ declarations }: TypeSymbol): string {
  return declarations[0]!.file.path;
}

function keyOf({ className, namespace, assembly }: StoredTypeName): string {
  return `${assembly} ${namespace}${namespace && '.'}${className}`;
}

/** The classes that assets may store by a name which no longer leads to them. It reads no asset. */
export function movedTypes(context: ChangeContext): TypeMove[] {
  const { base, model, changes } = context;
  const definitions = changes
    .map(({ basePath, headPath }) => headPath ?? basePath!)
    .filter((path) => /\.asm(?:def|ref)$/.test(path));
  const reassigned = definitions.length > 0 ? reassignedScripts(context) : [];
  const classesIn = (side: Model, paths: string[]): TypeSymbol[] =>
    [...new Set([...paths, ...reassigned].flatMap((path) => symbolsIn(side, path)))].filter(isConcreteClass);
  const [olds, news] = [
    classesIn(base, changedPaths(changes, 'basePath', '.cs')),
    classesIn(model, changedPaths(changes, 'headPath', '.cs')),
  ];
  const namesOf = (side: Model, types: TypeSymbol[]): Set<string> =>
    new Set(types.map((type) => keyOf(storedTypeNameOf(side, type))));
  const [oldNames, newNames] = [namesOf(base, olds), namesOf(model, news)];
  const gone = olds.filter((type) => !newNames.has(keyOf(storedTypeNameOf(base, type))));
  if (gone.length === 0) return [];

  const added = news.filter((type) => !oldNames.has(keyOf(storedTypeNameOf(model, type))));
  const claimed = new Set(added.flatMap((type) => formerTypeNameOf(model, type) ?? []).map(keyOf));
  const successorOf = successorsAmong(context, gone, added);
  return gone.flatMap((before) => {
    const [after, from] = [successorOf(before), storedTypeNameOf(base, before)];
    if (!after || claimed.has(keyOf(from)) || !mayBeManaged(base, before)) return [];
    if (hasAttribute(after, 'MovedFrom') && !formerTypeNameOf(model, after)) return [];
    const to = storedTypeNameOf(model, after);
    const above = definitions.filter((path) => `/${pathOf(after)}`.includes(`/${dirname(path)}/`.replace('/./', '/')));
    const [nearest] = to.assembly === from.assembly ? [] : above.sort((one, other) => other.length - one.length);
    return { before, after, from, to, definition: nearest };
  });
}

function reassignedScripts({ base, model }: ChangeContext): string[] {
  if (base.pathsMentioning('SerializeReference').length === 0) return [];
  return base
    .pathsMentioning('Serializable')
    .filter((path) => model.snapshot.entry(path) && base.assemblyOf(path).name !== model.assemblyOf(path).name);
}

function isConcreteClass({ keyword, modifiers, typeParameters }: TypeSymbol): boolean {
  return (
    keyword === 'class' && typeParameters.length === 0 && !modifiers.some((word) => /^(?:abstract|static)$/.test(word))
  );
}

/** The field can be a package's, when the class builds on a type from there. */
function mayBeManaged(model: Model, type: TypeSymbol): boolean {
  if (model.isUnityObject(selfType(type))) return false;
  if (membersReferringTo(model, type).length > 0) return true;
  const above = [...baseChain(type), ...allInterfaces(type).map(({ symbol }) => symbol)];
  const buildsOnPackage =
    hasUnknownBase(type) ||
    type.interfaces.some(({ kind }) => kind === 'unknown') ||
    above.some(({ declarations, namespace }) => declarations.length === 0 && !namespace.startsWith('System'));
  return buildsOnPackage && hasAttribute(type, 'Serializable');
}

/** A class goes on as the one new class with its name, or with its bases and its fields or its file. */
function successorsAmong(
  { changes }: ChangeContext,
  gone: readonly TypeSymbol[],
  added: readonly TypeSymbol[],
): (before: TypeSymbol) => TypeSymbol | undefined {
  const headPaths = new Map(changes.map(({ basePath, headPath }) => [basePath, headPath]));
  const basesOf = ({ baseType, interfaces }: TypeSymbol): string =>
    [baseType ?? [], interfaces].flat().map(displayType).join();
  const marksOf = (type: TypeSymbol, path: string | undefined): string[] => {
    const fields = type.members.filter(({ kind }) => kind === 'field').map(({ name }) => name);
    return [
      `${path} ${type.name}`,
      type.name,
      `${path} ${basesOf(type)}`,
      ...(fields.length > 0 ? [`${basesOf(type)} {${fields}}`] : []),
      ...(basename(pathOf(type), '.cs') === type.name ? [`${path} .`] : []),
    ];
  };
  const oldMarksOf = (type: TypeSymbol): string[] => marksOf(type, headPaths.get(pathOf(type)) ?? pathOf(type));
  const [oldMarks, newMarks] = [groupBy(gone.flatMap(oldMarksOf), (mark) => mark), new Map<string, TypeSymbol[]>()];
  for (const type of added) for (const mark of marksOf(type, pathOf(type))) addTo(newMarks, mark, type);
  return (before) => {
    const mark = oldMarksOf(before).find(
      (mark) => oldMarks.get(mark)!.length === 1 && newMarks.get(mark)?.length === 1,
    );
    return mark === undefined ? undefined : newMarks.get(mark)![0];
  };
}

/** What `[MovedFrom]` says. Undefined without one, and where an argument is no plain literal. */
function formerTypeNameOf(model: Model, type: TypeSymbol): StoredTypeName | undefined {
  const args = type.attributes.find(({ name }) => name === 'MovedFrom')?.node?.args;
  if (!args) return undefined;
  const parameters = ['autoUpdateAPI', 'sourceNamespace', 'sourceAssembly', 'sourceClassName'];
  const given = new Map<string | undefined, string>();
  for (const [index, { name, expression }] of args.entries()) {
    if (expression.kind !== 'literal') return undefined;
    if (expression.literal === 'string') given.set(name ?? parameters[Math.max(index, 1)], expression.value);
  }
  const present = storedTypeNameOf(model, type);
  const className = given.get('sourceClassName');
  // Which way a nested class must be spelt there is not documented.
  if (className !== undefined && (type.container || /[/+.]/.test(className))) return undefined;
  return {
    className: className ?? present.className,
    namespace: given.get('sourceNamespace') ?? present.namespace,
    assembly: given.get('sourceAssembly') ?? present.assembly,
  };
}

const isManagedObject = ({ path }: { path: string }): boolean => /^managedReferences\[-?\d+\]$/.test(path);

const sitesByType = perModel((model) => {
  const sites = new Map<string, ManagedSite[]>();
  const scripts = allSceneGraphs(model).flatMap((graph) => graph.componentsOfClass('MonoBehaviour'));
  const holders = scripts.filter(({ instance, script }) => !instance && script?.keys.includes('references'));
  preloadValues(model, holders);
  for (const holder of holders) {
    for (const type of managedEntriesIn(holder).flatMap((entry) => valueAt(entry, 'type') ?? [])) {
      const [className = '', namespace = '', assembly = ''] = ['class', 'ns', 'asm'].map((key) =>
        textAt(type, key)?.trim(),
      );
      addTo(sites, keyOf({ className, namespace, assembly }), {
        path: type.path,
        line: type.line,
        objectName: holder.name,
      });
    }
  }
  for (const script of allSceneGraphs(model).flatMap((graph) => graph.overriddenWhere(isManagedObject))) {
    for (const { value, line } of script.overrides.filter(isManagedObject)) {
      addTo(sites, value, { path: script.graph.path, line, objectName: script.name });
    }
  }
  return sites;
});

/** Where assets store the class under its old name. It reads all assets. */
export function sitesOfMove(model: Model, { from, after }: TypeMove): ManagedSite[] {
  return (sitesByType(model).get(keyOf(from)) ?? []).filter(({ path }) => canSee(model, path, pathOf(after)));
}
