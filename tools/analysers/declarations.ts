// Writes the API tables as C# declarations, to stand in for Unity's assemblies. They have no bodies,
// so they serve as references and do not compile by themselves. The tables' format is in docs/api-tables.md.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { groupBy } from '../../src/source/group.js';

type Row = readonly string[];

/** What the type names of a row are read against. */
interface Context {
  readonly namespace: string;
  readonly ofType: readonly string[];
  readonly ofMethod: readonly string[];
}

const tables = fileURLToPath(new URL('../../data', import.meta.url));
const items = (column = ''): string[] => column.split(' ').filter(Boolean);
const nameOf = (parameter: string): string => /^\w+/.exec(parameter)![0];
const angled = (names: readonly string[]): string => (names.length > 0 ? `<${names.join(', ')}>` : '');
const builtIn = /^(void|bool|s?byte|char|u?short|n?u?int|u?long|float|double|decimal|string|object|dynamic)$/;

function typeText(spelling: string, { namespace, ofType, ofMethod }: Context): string {
  const tokens: string[] = spelling.match(/!+\d+|\??[\w.`+]+|\[,*\]|:\w+|./g) ?? [];
  const listUpTo = (end: string): string[] => {
    const list = [next()];
    while (tokens.length > 0 && tokens.shift() !== end) list.push(next());
    return list;
  };
  const named = (key: string): string => {
    const args = tokens[0] === '<' && tokens.shift() ? listUpTo('>') : [];
    const full = key.startsWith('?') ? key.slice(1) : `global::${key.includes('.') ? key : `${namespace}.${key}`}`;
    return full.replace(/`(\d+)/g, (_, arity: string) => angled(args.splice(0, Number(arity)))).replaceAll('+', '.');
  };
  const next = (): string => {
    const token = tokens.shift() ?? '';
    let text = token;
    if (token === '(') text = `(${listUpTo(')').join(', ')})`;
    else if (token.startsWith('!')) text = (token[1] === '!' ? ofMethod : ofType)[Number(token.replace(/!+/, ''))]!;
    else if (!builtIn.test(token)) text = named(token);
    while (/^[[*:]/.test(tokens[0] ?? '')) text += tokens.shift()!.replace(':', ' ');
    return text;
  };
  return next();
}

function modifiersOf(flags: string | undefined): string {
  const kept = items(flags).filter((flag) => /^(static|abstract|virtual|override|sealed|readonly|const)$/.test(flag));
  return [items(flags).includes('protected') ? 'protected' : 'public', ...kept].join(' ');
}

function parametersOf(column: string | undefined, context: Context): string {
  return items(column)
    .map((item) => {
      const [, name, optional, modifier = '', type] = /^(\w*)(\?)?(?::(\w+))?=(.*)$/.exec(item)!;
      return `${modifier} ${typeText(type!, context)} @${name}${optional ? ' = default' : ''}`;
    })
    .join(',');
}

function constraintsOf(parameters: readonly string[], context: Context): string {
  return parameters
    .map((parameter) => {
      const [head, ...types] = parameter.split('=');
      const limits = [
        ...(head!.match(/(?<=:)(class|struct|unmanaged)\b/g) ?? []).slice(0, 1),
        ...types.map((type) => typeText(type, context)),
      ];
      return limits.length > 0 ? ` where ${nameOf(parameter)} : ${limits.join(', ')}` : '';
    })
    .join('');
}

function memberText([name, kind, flags, type, parameters, generics]: Row, owner: string, outer: Context): string {
  const context = { ...outer, ofMethod: items(generics).map(nameOf) };
  const [modifiers, list] = [modifiersOf(flags), parametersOf(parameters, context)];
  const result = typeText(type!, context);
  switch (kind) {
    case 'f':
      return `${modifiers} ${result} @${name}${modifiers.includes('const') ? ' = default' : ''};`;
    case 'p':
      return `${modifiers} ${result} ${name === 'this[]' ? `this[${list}]` : `@${name}`} { get; set; }`;
    case 'e':
      return `${modifiers} event ${result} @${name};`;
    case 'c':
      return `${modifiers} ${owner}(${list});`;
    case 'o':
      return `${modifiers} ${result} operator ${name}(${list});`;
    case 'v':
      return `${modifiers} ${name} operator ${result}(${list});`;
    default: {
      const signature = `@${name}${angled(context.ofMethod)}(${kind === 'x' ? 'this ' : ''}${list})`;
      return `${modifiers} ${result} ${signature}${constraintsOf(items(generics), context)};`;
    }
  }
}

/** The declarations of one file of a table. */
function declarationsOf(namespace: string, table: string): string {
  const blocks = table
    .trim()
    .split('\n\n')
    .filter((block) => !block.startsWith('(extensions)'))
    .map((block): Row[] => block.split('\n').map((row) => row.split('\t')));
  const byOuterKey = groupBy(blocks, ([head]) => head![0]!.replace(/\+?[^+]*$/, ''));

  const typesIn = (outerKey: string, outerNames: readonly string[]): string[] =>
    (byOuterKey.get(outerKey) ?? []).map(([head, ...members]) => {
      const [key, keyword, flags, base, interfaces, generics] = head!;
      const [name, arity = 0] = key!.split('+').at(-1)!.split('`');
      if (keyword === 'enum') return `public enum ${name} { ${members.map(([member]) => `@${member}`).join(', ')} }`;

      const own = items(generics).slice(items(generics).length - Number(arity));
      const context = { namespace, ofType: [...outerNames, ...own.map(nameOf)], ofMethod: [] };
      const title = `${name}${angled(own.map((item) => `${/:(in|out)\b/.exec(item)?.[1] ?? ''} ${nameOf(item)}`))}`;
      if (keyword === 'delegate') {
        const [, , , result, parameters] = members.find(([member]) => member === 'Invoke')!;
        return `public delegate ${typeText(result!, context)} ${title}(${parametersOf(parameters, context)});`;
      }
      const bases = [...(keyword === 'class' ? items(base) : []), ...items(interfaces)];
      const list = bases.length > 0 ? ` : ${bases.map((type) => typeText(type, context)).join(', ')}` : '';
      const body = [...members.map((row) => memberText(row, name!, context)), ...typesIn(key!, context.ofType)];
      return `${modifiersOf(flags)} ${keyword} ${title}${list}${constraintsOf(own, context)} {\n${body.join('\n')}\n}`;
    });
  return `namespace ${namespace} {\n${typesIn('', []).join('\n')}\n}\n`;
}

/** Writes every table but those of .NET and MSTest, which Unity projects get elsewhere or not at all. */
export function writeDeclarations(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const table of readdirSync(tables).filter((name) => !/^(dotnet|mstest|index\.txt)$/.test(name))) {
    for (const file of readdirSync(join(tables, table))) {
      const namespace = basename(file, '.txt');
      const text = declarationsOf(namespace, readFileSync(join(tables, table, file), 'utf8'));
      writeFileSync(join(folder, `${table}.${namespace}.cs`), text);
    }
  }
}
