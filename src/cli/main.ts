#!/usr/bin/env node
import { run } from './program.js';
import { tuneEngineForShortRun } from './tune-engine.js';

const args = process.argv.slice(2);
if (!args.includes('serve')) tuneEngineForShortRun();

// A reader such as `head` may leave before all is written.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await run(args, process);
