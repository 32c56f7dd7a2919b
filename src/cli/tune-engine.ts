import { setFlagsFromString } from 'node:v8';

/**
 * V8's defaults suit a program that runs for hours. One that runs for seconds spends more on optimizing than it gains,
 * and cannot even exit until the grammar's huge lexer has been compiled.
 */
export function tuneEngineForShortRun(): void {
  // V8 complains of a flag that it does not know, so each is set only for the versions that have it.
  const version = parseInt(process.versions.v8, 10);
  if (version <= 13) setFlagsFromString('--wasm-tiering-budget=100000000');
  // The young generation reaches its full size at once, and not after many small collections.
  if (version <= 13) setFlagsFromString('--semi-space-growth-factor=16');
  if (version === 11) setFlagsFromString('--interrupt-budget=600000');
  if (version <= 13) setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}
