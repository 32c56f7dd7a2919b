import type { Files, Pull, StandIn } from '../../support/github/index.js';
import { game, rename, scenePath, sceneWith } from '../../support/stored-field.js';
import { project } from './project.js';

/** A pull request, by default with the rename that loses a value, in a repository whose scene is in LFS. */
export async function openLfsGame(
  github: StandIn,
  more: (add: (content: string) => string) => Files = () => ({}),
  change: Files = rename,
): Promise<Pull> {
  const name = `acme/game${github.repositories.length}`;
  const add = (content: string) => github.lfs.add(name, content);
  github.lfs.downloads.length = 0;
  const repository = await github.createRepository(name, {
    ...project,
    ...game,
    [scenePath]: add(sceneWith()),
    ...more(add),
  });
  return repository.openPull({ files: change });
}
