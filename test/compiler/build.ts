import { buildCompiler } from '../../tools/judge/compiler.js';

/** Builds the judge once, before test files that run side by side would each do so. */
export function setup(): void {
  buildCompiler();
}
