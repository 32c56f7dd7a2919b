// A program that runs while this thread is busy, and whose output can be waited for without the event loop.
import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Its exit cannot be seen from here, so a program that has written nothing for this long is given up. */
const longestSilenceMs = 3000;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

export class BackgroundOutput {
  private folder: string | undefined;
  private files: [input?: number, output?: number, errors?: number] = [];
  private child: ChildProcess | undefined;

  /** It writes to a file, as it would stall on a pipe that nobody reads. */
  constructor(program: string, args: readonly string[], env: NodeJS.ProcessEnv, input: string) {
    try {
      const folder = (this.folder = mkdtempSync(join(tmpdir(), 'ghostref-')));
      writeFileSync(join(folder, 'input'), input);
      for (const name of ['input', 'output', 'errors'])
        this.files.push(openSync(join(folder, name), name === 'input' ? 'r' : 'w+'));
      this.child = spawn(program, args, { env, stdio: this.files, windowsHide: true }).on('error', () => {});
      // Open files need no name, and so nothing is left behind if this process is killed.
      if (process.platform !== 'win32') this.removeFolder();
    } catch {
      this.close();
    }
  }

  /** Waits until the output has this length. Undefined if the program complains, falls silent or writes more. */
  take(length: number, allocate: (length: number) => Buffer = Buffer.allocUnsafeSlow): Buffer | undefined {
    const [, output, errors] = this.files;
    try {
      if (output === undefined || errors === undefined || this.child?.pid === undefined) return undefined;
      let [written, grewAt] = [0, performance.now()];
      for (let size = fstatSync(output).size; size !== length; size = fstatSync(output).size) {
        if (size > written) [written, grewAt] = [size, performance.now()];
        if (size > length || fstatSync(errors).size > 0 || performance.now() - grewAt > longestSilenceMs)
          return undefined;
        Atomics.wait(sleeper, 0, 0, 1);
      }
      const bytes = allocate(length);
      return readSync(output, bytes, 0, length, 0) === length ? bytes : undefined;
    } finally {
      this.close();
    }
  }

  close(): void {
    this.child?.kill();
    this.child = undefined;
    for (const file of this.files.splice(0)) closeSync(file!);
    this.removeFolder();
  }

  private removeFolder(): void {
    try {
      if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3, retryDelay: 10 });
    } catch {
      // Windows keeps a file until the program has gone. It is in the temporary folder.
    }
    this.folder = undefined;
  }
}
