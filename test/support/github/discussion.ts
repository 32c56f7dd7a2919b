import type { Pull } from './pull.js';
import { nextId, nodeIdOf, type Reply, type ReviewComment, type User } from './records.js';

/** The replies in a pull request's threads, and the comments of its conversation. Each change sends its webhook. */
export class Discussion {
  readonly conversation: Reply[] = [];

  constructor(private readonly pull: Pull) {}

  /** Oldest first. */
  get all(): Reply[] {
    const replies = this.pull.comments.flatMap(({ replies = [] }) => replies);
    return [...replies, ...this.conversation].sort((a, b) => a.id - b.id);
  }

  /** Without a thread, it goes in the conversation. */
  add(thread: ReviewComment | undefined, body: string, user: User): { reply: Reply; delivered: Promise<void> } {
    const reply = { id: nextId(), user, body };
    (thread ? (thread.replies ??= []) : this.conversation).push(reply);
    return { reply, delivered: this.emit('created', reply, thread) };
  }

  edit(reply: Reply, body: string): Promise<void> {
    const changes = { body: { from: reply.body } };
    reply.body = body;
    return this.emit('edited', reply, this.threadOf(reply), { changes });
  }

  delete(reply: Reply): Promise<void> {
    const thread = this.threadOf(reply);
    const list = thread?.replies ?? this.conversation;
    list.splice(list.indexOf(reply), 1);
    return this.emit('deleted', reply, thread);
  }

  private threadOf(reply: Reply): ReviewComment | undefined {
    return this.pull.comments.find(({ replies }) => replies?.includes(reply));
  }

  private emit(action: string, reply: Reply, thread: ReviewComment | undefined, more: object = {}): Promise<void> {
    const { pull } = this;
    const comment = { ...reply, node_id: nodeIdOf(reply), in_reply_to_id: thread?.id };
    const about = thread ? { pull_request: pull.toJSON() } : { issue: { number: pull.number, pull_request: {} } };
    const event = thread ? 'pull_request_review_comment' : 'issue_comment';
    return pull.repository.emit(event, { action, comment, ...about, ...more }, reply.user.login);
  }
}
