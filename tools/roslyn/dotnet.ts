// Builds the .NET tools when their sources have changed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const dotnetEnv = { ...process.env, DOTNET_CLI_TELEMETRY_OPTOUT: '1', DOTNET_NOLOGO: '1' };

export interface BuiltTool {
  /** The argument that makes `dotnet` run it. */
  readonly assembly: string;
  /** A hash of its sources. */
  readonly version: string;
}

const sharedFolder = fileURLToPath(new URL('.', import.meta.url));

export function buildTool(folderUrl: URL, name: string): BuiltTool {
  const folder = fileURLToPath(folderUrl);
  const version = hashOfSources([folder, sharedFolder]);
  const stamp = join(folder, 'bin', 'sources.sha1');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== version) {
    const args = ['build', folder, '--disable-build-servers', '--verbosity', 'quiet'];
    const build = spawnSync('dotnet', args, { env: dotnetEnv, encoding: 'utf8' });
    if (build.error)
      throw new Error(`This needs the .NET 10 SDK, and \`dotnet\` did not start: ${build.error.message}`);
    if (build.status !== 0) throw new Error(`${name} did not build:\n${build.stdout}${build.stderr}`);
    writeFileSync(stamp, version);
  }
  return { assembly: join(folder, 'bin', `${name}.dll`), version };
}

function hashOfSources(folders: readonly string[]): string {
  const hash = createHash('sha1');
  for (const folder of folders) {
    const sources = readdirSync(folder).filter((name) => /\.(cs|csproj|props)$/.test(name));
    for (const name of sources.sort()) hash.update(readFileSync(join(folder, name)));
  }
  return hash.digest('hex');
}
