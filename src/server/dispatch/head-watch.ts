/**
 * Aborts the analysis of a head that is no longer the newest.
 * Deliveries come in any order, so one that names another head is only a reason to ask GitHub.
 */
export class HeadWatch {
  /** Whether a further review of the pull request was queued while this one ran. */
  isFollowed = false;
  private readonly controller = new AbortController();
  private announced: string | undefined;
  private analysed: string | undefined;

  constructor(private readonly currentHead: () => Promise<string>) {}

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  announce(headSha: string): void {
    this.isFollowed = true;
    this.announced = headSha;
    void this.compare();
  }

  /** Outside the analysis nothing is aborted, so that no review is left half posted. */
  async during<T>(headSha: string, analysis: () => Promise<T>): Promise<T> {
    this.analysed = headSha;
    void this.compare();
    try {
      return await analysis();
    } finally {
      this.analysed = undefined;
    }
  }

  private async compare(): Promise<void> {
    const { announced, analysed } = this;
    if (announced === undefined || analysed === undefined || announced === analysed) return;
    // If GitHub does not answer, the review goes on: it looks at the head again before it posts.
    const current = await this.currentHead().catch(() => analysed);
    if (current !== analysed && this.analysed === analysed) this.controller.abort(new Error('The head has moved.'));
  }
}
