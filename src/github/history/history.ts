// What has been said on a pull request, read back from GitHub.
import type { Level } from '../../rules/rule.js';
import type { Client } from '../api/client.js';
import { type Command, commandId, parseCommand } from '../marks/command.js';
import { type Marked, readLevels, readList, readMarker } from '../marks/marker.js';
import { type Authored, nodesOf, type PullNode, queryPull, type ThreadNode } from './history-nodes.js';
import { historyQuery } from './history-query.js';
import { type Heading, headingsIn } from './old-markers.js';
import { type PastCheck, readChecks } from './past-checks.js';

/** The App. Without one, "we" are whoever owns the token. */
export type Identity = { readonly id: number; readonly slug: string } | undefined;

export interface Review extends Marked {
  readonly id: number;
  readonly body: string;
}

export interface Thread extends Marked {
  readonly id: string;
  readonly path: string;
  readonly headSha: string | undefined;
  /** The causes that it explains. A marker of version 0.1 names none. */
  readonly causes: readonly string[];
  /** The `fileId`s of its findings that lie in other files. */
  readonly files: readonly string[];
  /** One for each fingerprint. Markers before version 0.3 name none. */
  readonly levels: readonly Level[];
  /** One for each finding that it explains. */
  readonly headings: readonly Heading[];
  readonly resolvedBy: 'us' | 'person' | undefined;
}

/** A comment in which a person gave a command, or tried to. */
export interface CommandComment {
  /** Its `commandId`. */
  readonly id: string;
  readonly author: string;
  readonly command: Command;
  /** The first comment of its thread, to which an answer replies. Undefined in the conversation. */
  readonly replyTo: number | undefined;
  /** Its thread, if that is ours. */
  readonly thread: Thread | undefined;
}

export interface History {
  readonly headSha: string;
  /** Oldest first, as are the other lists. */
  readonly threads: readonly Thread[];
  readonly reviews: readonly Review[];
  /** A review of ours that was never submitted. It blocks the next one. */
  readonly pendingReviewId: number | undefined;
  readonly commands: readonly CommandComment[];
  /** The `commandId`s that we have answered. */
  readonly answered: ReadonlySet<string>;
  readonly checks: readonly PastCheck[];
}

export function emptyHistory(headSha: string): History {
  return {
    headSha,
    threads: [],
    reviews: [],
    pendingReviewId: undefined,
    commands: [],
    answered: new Set(),
    checks: [],
  };
}

export async function readHistory(client: Client, number: number, app: Identity): Promise<History> {
  const pages = await readPages(client, number, app);
  const reviews = pages.flatMap((page) => nodesOf(page.reviews)).filter((review) => isOurs(review, app));
  // A person's token also sees that person's own drafts, which are not ours to delete.
  const pending = reviews.find((review) => review.state === 'PENDING' && (app || readMarker('review', review.body)));
  const threadNodes = pages.flatMap((page) => nodesOf(page.reviewThreads));
  const threads = threadNodes.map((node) => threadOf(node, app));
  const conversation = pages.flatMap((page) => nodesOf(page.comments));
  const ours = [...threadNodes.flatMap((node) => nodesOf(node.latest)), ...conversation].filter((comment) =>
    isOurs(comment, app),
  );
  return {
    headSha: pages.at(-1)!.headRefOid,
    threads: threads.filter((thread) => thread !== undefined),
    reviews: reviews.flatMap(({ state, body, fullDatabaseId }) => {
      const marked = state === 'PENDING' ? undefined : readMarker('review', body);
      return marked ? { ...marked, id: Number(fullDatabaseId), body } : [];
    }),
    pendingReviewId: pending && Number(pending.fullDatabaseId),
    commands: [
      ...threadNodes.flatMap((node, index) => commandsInThread(node, threads[index])),
      ...commandsAmong(conversation, { replyTo: undefined, thread: undefined }),
    ],
    answered: new Set(ours.flatMap(({ body }) => readList('answer', body))),
    checks: app ? await readChecks(client, number, app.id, pages[0]!) : [],
  };
}

async function readPages(client: Client, number: number, app: Identity): Promise<PullNode[]> {
  const lists = ['reviewThreads', 'reviews', 'comments'] as const;
  const cursors: Partial<Record<(typeof lists)[number], string | null>> = {};
  const pages: PullNode[] = [];
  for (;;) {
    const checks = app !== undefined && pages.length === 0;
    const page = await queryPull(client, historyQuery, number, { appId: app?.id ?? null, checks, ...cursors });
    pages.push(page);
    if (lists.every((name) => !page[name].pageInfo.hasNextPage)) return pages;
    for (const name of lists) cursors[name] = page[name].pageInfo.endCursor ?? cursors[name] ?? null;
  }
}

function isOurs({ author, viewerDidAuthor }: Authored, app: Identity): boolean {
  return app ? author?.__typename === 'Bot' && author.login === app.slug : viewerDidAuthor;
}

function threadOf(node: ThreadNode, app: Identity): Thread | undefined {
  const [comment] = nodesOf(node.comments);
  if (!comment || comment.state === 'PENDING' || !isOurs(comment, app)) return undefined;
  const marked = readMarker('comment', comment.body);
  if (!marked) return undefined;
  // A bot's login has its suffix here, though not as an author. A person's token never counts as "us".
  const resolver = node.resolvedBy?.login === `${comment.author?.login}[bot]` ? 'us' : 'person';
  return {
    ...marked,
    id: node.id,
    path: node.path,
    causes: readList('causes', comment.body),
    files: readList('files', comment.body),
    levels: readLevels(comment.body),
    headings: headingsIn(comment.body),
    headSha: comment.originalCommit?.oid,
    resolvedBy: node.isResolved ? resolver : undefined,
  };
}

function commandsInThread(node: ThreadNode, thread: Thread | undefined): CommandComment[] {
  const [first] = nodesOf(node.comments);
  if (!first) return [];
  const commands = commandsAmong(nodesOf(node.latest), { replyTo: Number(first.fullDatabaseId), thread });
  // Where the App and the Action both run, the other one's threads are its own to answer in.
  return thread || !readMarker('comment', first.body) ? commands : [];
}

function commandsAmong(
  comments: readonly Authored[],
  place: Pick<CommandComment, 'replyTo' | 'thread'>,
): CommandComment[] {
  return comments.flatMap(({ id, author, body, state }) => {
    const command = author?.__typename === 'User' && state !== 'PENDING' ? parseCommand(body) : undefined;
    return command ? { id: commandId(id), author: author!.login, command, ...place } : [];
  });
}
