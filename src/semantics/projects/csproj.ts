// The few facts that we take from MSBuild files. Conditions and imports are not evaluated.
import { posix } from 'node:path';
import { folderOf } from './paths.js';
import { csharpOfFramework, parseLanguageVersion } from './versions.js';

/** A `using` that the build adds to every file. */
export interface ProjectUsing {
  readonly name: string;
  readonly isStatic: boolean;
  readonly alias: string | undefined;
}

export interface CsProject {
  readonly languageVersion: number;
  readonly isTest: boolean;
  /** The paths of the projects that it references. */
  readonly references: readonly string[];
  readonly usings: readonly ProjectUsing[];
}

const IMPLICIT_USINGS = [
  'System',
  'System.Collections.Generic',
  'System.IO',
  'System.Linq',
  'System.Net.Http',
  'System.Threading',
  'System.Threading.Tasks',
];
const THIS_FOLDER = '$(MSBuildThisFileDirectory)';
const TEST_PACKAGE = /^(?:Microsoft\.NET\.Test\.Sdk|nunit|xunit|MSTest)\b/i;

/** `sources` holds the `Directory.Build.props` that applies, if any, and then the project, whose properties win. */
export function readCsProject(path: string, sources: readonly { path: string; text: string }[]): CsProject {
  const expanded = sources.map((source) => source.text.replaceAll(THIS_FOLDER, () => `/${folderOf(source.path)}/`));
  const xml = withoutComments(expanded.join('\n'));
  const frameworks = (property(xml, 'TargetFrameworks?') ?? '').split(';');
  const defaultVersion = frameworks.map((name) => csharpOfFramework(name.trim())).reduce((a, b) => Math.min(a, b));
  const packages = included(xml, '(?:Package)?Reference');
  return {
    languageVersion: parseLanguageVersion(property(xml, 'LangVersion')) ?? defaultVersion,
    isTest: property(xml, 'IsTestProject') === 'true' || packages.some((name) => TEST_PACKAGE.test(name)),
    references: included(xml, 'ProjectReference').map((to) =>
      posix.resolve('/', folderOf(path), to.replaceAll('\\', '/')).slice(1),
    ),
    usings: usingsOf(xml),
  };
}

function usingsOf(xml: string): ProjectUsing[] {
  const implicit = /^(?:enable|true)$/i.test(property(xml, 'ImplicitUsings') ?? '') ? IMPLICIT_USINGS : [];
  let usings: ProjectUsing[] = implicit.map((name) => ({ name, isStatic: false, alias: undefined }));
  for (const tag of tags(xml, 'Using')) {
    const name = attribute(tag, 'Include');
    const isStatic = attribute(tag, 'Static')?.toLowerCase() === 'true';
    if (name) usings.push({ name, isStatic, alias: attribute(tag, 'Alias') });
    else usings = usings.filter((using) => using.name !== attribute(tag, 'Remove'));
  }
  return usings;
}

function withoutComments(xml: string): string {
  return xml.replace(/<!--[^]*?(?:-->|$)/g, '');
}

function property(xml: string, name: string): string | undefined {
  return [...xml.matchAll(new RegExp(`<${name}(?:\\s[^<>]*)?>([^<]*)<`, 'g'))].at(-1)?.[1]?.trim();
}

function tags(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<${name}\\s[^<>]*>`, 'g')) ?? [];
}

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`\\b${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1];
}

function included(xml: string, name: string): string[] {
  return tags(xml, name).flatMap((tag) => attribute(tag, 'Include') ?? []);
}
