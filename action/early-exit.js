// Spares a change to prose or workflows the install. In any doubt the review runs.

const mostComparedFiles = 300;
const inertWhenEdited = /\.(md|rst|adoc|html|css|js|ts|py|sh|ps1|bat)$/i;

/** Unity imports nothing from a hidden folder. Elsewhere a file that comes or goes can need a `.meta`, or leave one. */
function isInert({ filename, status, previous_filename: before = filename }) {
  const isHidden = (path) => /^\.[^/]+\//.test(path) && !/(^|\/)ghostref\.|\.cs$/i.test(path);
  return [filename, before].every(isHidden) || (status === 'modified' && inertWhenEdited.test(filename));
}

/** `pull` is the event's pull request. The commits are compared by id, so a lagging replica cannot show an old head. */
export async function holdsNothingToReview(pull, token, env) {
  // Threads may wait to be resolved, and Node's own `fetch` would go around a proxy.
  if (pull?.review_comments !== 0 || env.HTTPS_PROXY || env.https_proxy || !env.GITHUB_API_URL) return false;
  try {
    const url = `${env.GITHUB_API_URL}/repos/${env.GITHUB_REPOSITORY}/compare/${pull.base.sha}...${pull.head.sha}`;
    const reply = await fetch(`${url}?per_page=1`, {
      headers: { authorization: `token ${token}`, accept: 'application/vnd.github+json' },
      redirect: 'error',
      signal: AbortSignal.timeout(5000),
    });
    const { files } = await reply.json();
    return reply.ok && files.length > 0 && files.length < mostComparedFiles && files.every(isInert);
  } catch {
    return false;
  }
}
