import { describe, expect, it } from 'vitest';
import { marked, typesIn } from './marked.js';

const version = (text: string): string => `m_EditorVersion: ${text}\n`;
const item = (type: string): string => `public class Item { public ${type} value; }`;
const USE = 'class Use { object x = [|new Item().value|]; }';

describe('same-named types', () => {
  const assemblies = {
    'Assets/A/A.asmdef': '{ "name": "A" }',
    'Assets/A/A.asmdef.meta': 'fileFormatVersion: 2\nguid: aa11\n',
    'Assets/A/Item.cs': item('int'),
    'Assets/B/B.asmdef': '{ "name": "B", "autoReferenced": false, }',
    'Assets/B/Item.cs': item('float'),
  };

  it.each([
    [{ 'Assets/B/Use.cs': USE }, 'float'],
    [{ 'Assets/C/C.asmdef': '{ "name": "C", "references": ["B"] }', 'Assets/C/Use.cs': USE }, 'float'],
    [{ 'Assets/B/C/C.asmdef': '{ "name": "C", "references": ["GUID:aa11"] }', 'Assets/B/C/Use.cs': USE }, 'int'],
    [{ 'Assets/More/B.asmref': '{ "reference": "B" }', 'Assets/More/Use.cs': USE }, 'float'],
    [{ 'Assets/Use.cs': USE }, 'int'],
  ])('go by assembly definitions: %j', (files, type) => {
    expect(typesIn({ ...assemblies, ...files })).toEqual([type]);
  });

  it('keeps a type that is not referenced from hiding the engine’s', () => {
    const files = {
      'Assets/Editor/Light.cs': 'class Light { public string range; }',
      'Assets/Use.cs': 'using UnityEngine; class Use { object M(Light l) => [|l.range|]; }',
    };
    expect(typesIn(files)).toEqual(['float']);
  });

  it('keeps Unity projects apart', () => {
    const files = {
      'Client/Assets/Item.cs': item('int'),
      'Client/Assets/Use.cs': USE,
      'Server/Assets/Item.cs': item('float'),
      'Server/Assets/Use.cs': USE,
      'Third/Assets/Use.cs': USE,
    };
    expect(typesIn(files)).toEqual(['int', 'float', '?']);
  });

  it('follows the references that all projects share, but not to projects that are absent', () => {
    const references = ['$(MSBuildThisFileDirectory)Z/Z.csproj', '$(Elsewhere)deeper/X.csproj'];
    const files = {
      'Directory.Build.props': references.map((path) => `<ProjectReference Include="${path}" />`).join(''),
      'A/A.csproj': '<Project />',
      'A/Item.cs': item('int'),
      'B/B.csproj': '<Project />',
      'B/Use.cs': USE,
      'Z/Z.csproj': '<Project />',
      'Z/Item.cs': item('float'),
    };
    expect(typesIn(files)).toEqual(['float']);
  });

  it('follows project references, and applies a project’s usings to it alone', () => {
    const files = {
      'A/A.csproj': '<Project />',
      'A/Item.cs': item('int'),
      'A/Use.cs': 'class Other { object x = [|new List<int>()|]; }',
      'B/B.csproj': '<Project><ItemGroup><ProjectReference Include="..\\Z\\Z.csproj" /></ItemGroup></Project>',
      'C/C.csproj': `<Project><PropertyGroup><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
        <ItemGroup><ProjectReference Include="../B/B.csproj" /><Using Include="System.Text" /></ItemGroup></Project>`,
      'C/Use.cs': `${USE} class More { object x = [|new List<StringBuilder>()[0].Length|]; }`,
      'Z/Z.csproj': '<Project />',
      'Z/Item.cs': item('float'),
    };
    expect(typesIn(files)).toEqual(['List', 'float', 'int']);
  });
});

describe('assemblyOf', () => {
  const { model } = marked({
    'Game/ProjectSettings/ProjectVersion.txt': version('2021.3.45f1'),
    'Game/Assembly-CSharp.csproj': '<Project />',
    'Game/Assets/Tests/T.asmdef':
      '{ "name": "T", "includePlatforms": ["Editor"], "defineConstraints": ["UNITY_INCLUDE_TESTS"] }',
    'Game/Assets/Broken/Broken.asmdef': '{ not json',
    'Old/ProjectSettings/ProjectVersion.txt': version('2019.4.1f1'),
    'Package/package.json': '{ "unity": "2020.3" }',
    'Package/Runtime/P.asmdef': '{ "name": "P" }',
    'Server/Server.csproj': '<Project><TargetFramework>net8.0</TargetFramework></Project>',
    'Tool/Directory.Build.props': '<Project><LangVersion>10</LangVersion></Project>',
    'Tool/Specs/Specs.csproj':
      '<Project><!-- <LangVersion>5</LangVersion> --><PackageReference Include="xunit" /></Project>',
  });

  it.each([
    [
      'Game/Assets/A.cs',
      { name: 'Assembly-CSharp', unityProject: 'Game', unityVersion: [2021, 3], languageVersion: 9, isEditor: false },
    ],
    ['Game/Assets/Plugins/Editor/A.cs', { name: 'Assembly-CSharp-Editor-firstpass', isEditor: true }],
    ['Game/Assets/Tests/A.cs', { name: 'T', isEditor: true, isTest: true }],
    ['Game/Assets/Broken/A.cs', { name: 'Broken' }],
    ['Old/Assets/A.cs', { unityVersion: [2019, 4], languageVersion: 7.3 }],
    ['Package/Runtime/A.cs', { name: 'P', unityProject: undefined, unityVersion: [2020, 3], languageVersion: 8 }],
    ['Server/Assets/A.cs', { name: 'Server', unityProject: undefined, languageVersion: 12, isTest: false }],
    ['Tool/Specs/A.cs', { languageVersion: 10, isTest: true }],
    ['Loose.cs', { unityProject: undefined, unityVersion: undefined, languageVersion: 7.3 }],
  ])('%s', (path, assembly) => {
    expect(model.assemblyOf(path)).toMatchObject(assembly);
  });
});
