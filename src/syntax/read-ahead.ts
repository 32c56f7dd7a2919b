// Runs the grammar on a second thread, ahead of the analysis. Nothing waits for it: what has not arrived is parsed as usual.
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { FlatTree } from './raw-tree.js';
import type { Reading } from './reading.js';

/** What the thread has done of one file. Each part is given out once. */
export interface Prepared {
  outline(): Reading | undefined;
  body(start: number): FlatTree | undefined;
}

export interface ReadAheadJob {
  readonly texts: readonly string[];
  /** A `Need` for each text, which the analysis lowers as it goes. */
  readonly needs: Uint8Array;
  readonly port: MessagePort;
}

export const Need = { all: 0, bodies: 1, nothing: 2 } as const;

export interface Delivery {
  readonly index: number;
  readonly outline?: Reading;
  /** The bodies' trees end to end, and for each where it starts in the text and ends in `slots`. */
  readonly bodies?: { readonly slots: FlatTree; readonly places: readonly (readonly [start: number, end: number])[] };
}

/** The built thread. The path is the same from src/ and dist/. */
const program = new URL('../../dist/syntax/read-ahead-thread.js', import.meta.url);

/** Below this, the analysis is over before the thread is of use. */
const fewestCharacters = 1_000_000;

export function isWorthReadingAhead(characters: number): boolean {
  return characters >= fewestCharacters && availableParallelism() > 1;
}

export class ReadAhead {
  private readonly indexes: ReadonlyMap<string, number>;
  private readonly needs: Uint8Array;
  private readonly port: MessagePort;
  private readonly worker: Worker;
  private readonly outlines = new Map<number, Reading>();
  private readonly bodies = new Map<number, Map<number, FlatTree>>();

  /** `texts` are by path, in the order in which they will be analysed. */
  constructor(texts: ReadonlyMap<string, string>) {
    this.indexes = new Map([...texts.keys()].map((path, index) => [path, index]));
    this.needs = new Uint8Array(new SharedArrayBuffer(texts.size));
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    const workerData: ReadAheadJob = { texts: [...texts.values()], needs: this.needs, port: port2 };
    this.worker = new Worker(program, { workerData, transferList: [port2], execArgv: [] });
    this.worker.on('error', () => this.stop()).unref();
  }

  for(path: string): Prepared | undefined {
    const index = this.indexes.get(path);
    if (index === undefined) return undefined;
    return {
      outline: () => {
        if (this.needs[index] === Need.all) Atomics.store(this.needs, index, Need.bodies);
        this.receive();
        return taken(this.outlines, index);
      },
      body: (start) => {
        if (!this.bodies.has(index)) this.receive();
        return taken(this.bodies.get(index), start);
      },
    };
  }

  /** Call it when a file's analysis begins, as the thread's work on it would then come too late. */
  pass(path: string): void {
    const index = this.indexes.get(path);
    if (index !== undefined) Atomics.store(this.needs, index, Need.nothing);
  }

  stop(): void {
    this.port.close();
    this.outlines.clear();
    this.bodies.clear();
    void this.worker.terminate();
  }

  private receive(): void {
    for (let next = receiveMessageOnPort(this.port); next; next = receiveMessageOnPort(this.port)) {
      const { index, outline, bodies } = next.message as Delivery;
      if (outline) this.outlines.set(index, outline);
      if (!bodies) continue;
      const { slots, places } = bodies;
      const trees = places.map(([start, end], at) => [start, slots.subarray(places[at - 1]?.[1] ?? 0, end)] as const);
      this.bodies.set(index, new Map(trees));
    }
  }
}

function taken<Value>(values: Map<number, Value> | undefined, key: number): Value | undefined {
  const value = values?.get(key);
  values?.delete(key);
  return value;
}
