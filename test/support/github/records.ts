// What the stand-in stores, in the REST API's own field names.

export interface User {
  readonly login: string;
  readonly type: 'User' | 'Bot';
}

export interface Review {
  readonly id: number;
  readonly user: User;
  body: string;
  readonly commit_id: string;
  readonly state: 'PENDING' | 'COMMENTED';
}

/** A reply in a thread, or a comment in the conversation. */
export interface Reply {
  readonly id: number;
  readonly user: User;
  body: string;
}

/** The first comment of a thread, with the thread's state. */
export interface ReviewComment {
  readonly id: number;
  readonly pull_request_review_id: number;
  readonly user: User;
  readonly path: string;
  readonly body: string;
  readonly commit_id: string;
  readonly start_line: number | undefined;
  /** Undefined in a comment on a whole file. */
  readonly line: number | undefined;
  resolvedBy: User | undefined;
  replies?: Reply[];
}

export interface Annotation {
  readonly path: string;
  readonly start_line: number;
  readonly end_line: number;
  readonly start_column?: number;
  readonly end_column?: number;
  readonly annotation_level: 'notice' | 'warning' | 'failure';
  readonly title?: string;
  readonly message: string;
}

export interface CheckRun {
  readonly id: number;
  readonly app: { readonly id: number };
  readonly name: string;
  readonly head_sha: string;
  external_id: string;
  status: 'queued' | 'in_progress' | 'completed';
  conclusion: string | null;
  output: { title: string; summary: string; text: string };
  annotations: Annotation[];
  actions: { label: string; description: string; identifier: string }[];
}

let lastId = 1000;

export function nextId(): number {
  return ++lastId;
}

export function nodeIdOf({ id }: { readonly id: number }): string {
  return `C_${id}`;
}

export function person(login: string): User {
  return { login, type: 'User' };
}
