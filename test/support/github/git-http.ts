// Git's smart HTTP protocol, for fetching only.
import type { IncomingMessage } from 'node:http';
import { allows } from './auth.js';
import { git } from './git.js';
import { found, Refusal, type Reply } from './http.js';
import type { StandIn } from './stand-in.js';

export async function serveGit(github: StandIn, request: IncomingMessage, url: URL, input: Buffer): Promise<Reply> {
  const path = /^\/([^/]+\/[^/]+?)(?:\.git)?\/(info\/refs|git-upload-pack)$/.exec(url.pathname) ?? undefined;
  const [, fullName, endpoint] = found(path);
  const grant = github.tokens.grantOf(request.headers.authorization);
  const { gitDir } = found(github.repositoryFor(grant, fullName!));
  if (!allows(grant, 'contents:read')) throw new Refusal(403, 'Read access to the repository is not granted.');

  const protocol = String(request.headers['git-protocol'] ?? '');
  const uploadPack = (...flags: string[]): Promise<Buffer> =>
    git(gitDir, ['upload-pack', '--stateless-rpc', ...flags, '.'], { input, env: { GIT_PROTOCOL: protocol } }).catch(
      (error: Error) => Promise.reject(new Refusal(400, error.message)),
    );
  if (endpoint === 'git-upload-pack') {
    return {
      status: 200,
      body: await uploadPack(),
      headers: { 'content-type': 'application/x-git-upload-pack-result' },
    };
  }
  const banner = protocol.includes('version=2') ? '' : '001e# service=git-upload-pack\n0000';
  return {
    status: 200,
    body: Buffer.concat([Buffer.from(banner), await uploadPack('--advertise-refs')]),
    headers: { 'content-type': 'application/x-git-upload-pack-advertisement' },
  };
}
