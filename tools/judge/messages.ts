// What passes between the judge and its .NET half. The twin of compiler/Messages.cs.
import type { Span } from '../../src/syntax/tree.js';

export interface SourceInput {
  readonly path: string;
  readonly text: string;
}

export interface AssemblyInput {
  readonly name: string;
  readonly languageVersion: string;
  readonly defines: readonly string[];
  /** The names of the assemblies that it references. They come before it. */
  readonly sees: readonly string[];
  /** Namespaces that its project file imports into every file. */
  readonly usings: readonly string[];
  readonly files: readonly SourceInput[];
}

export interface ProjectInput {
  /** Unity offers .NET Standard 2.1. Other code gets the SDK's class library. */
  readonly framework: 'netstandard' | 'net';
  /** Folders of sources or assemblies, each compiled against those before it. */
  readonly references: readonly string[];
  readonly defines: readonly string[];
  readonly assemblies: readonly AssemblyInput[];
}

/** The project with some files changed. */
export interface Variant {
  readonly files: readonly SourceInput[];
  /** Replaces the `#if` symbols of those files, both before and after the change. */
  readonly defines: readonly string[] | undefined;
  /** Look for errors in those files only, which is far quicker in a large project. */
  readonly isLocal: boolean;
}

export interface Operand extends Span {
  /** Absent for a literal, a type name and what Roslyn does not resolve. */
  readonly type?: string;
  /** Absent when a base class is unresolved. */
  readonly isUnity?: boolean;
}

export interface Use<Item = Operand> {
  readonly operator: string;
  /** An offset that tells this use from the others of its operator, however the operands were grouped. */
  readonly anchor: number;
  readonly operands: readonly Item[];
}

export interface FileFacts {
  readonly path: string;
  readonly parses: boolean;
  /** The text that `#if` switches off. */
  readonly inactive: readonly (readonly [start: number, end: number])[];
  readonly uses: readonly Use[];
}

export interface CompileError {
  readonly path: string;
  readonly line: number;
  readonly code: string;
  readonly message: string;
}

export interface RunResult {
  readonly output: string;
  /** The full name of the exception that ended the program. */
  readonly exception: string | undefined;
}
