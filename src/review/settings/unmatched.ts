import { code } from '../../rules/rule.js';
import type { Snapshot } from '../../source/snapshot.js';
import { pathPatterns } from '../patterns.js';
import type { Settings } from './settings.js';

/** A sentence for each pattern of the settings that matches no file. */
export function unmatchedPatterns({ ignore, include, overrides, pathPrefix }: Settings, snapshot: Snapshot): string[] {
  const lists = { ignore, include, overrides: overrides.flatMap(({ paths }) => paths) };
  let paths: string[] | undefined;
  return Object.entries(lists).flatMap(([key, patterns]) =>
    patterns.flatMap((written) => {
      const pattern = written.replace(/^!/, '');
      // It may be meant for another project of the repository.
      if (
        !pattern
          .replaceAll('\\', '/')
          .replace(/^\.?\//, '')
          .toLowerCase()
          .startsWith(pathPrefix.toLowerCase())
      )
        return [];
      paths ??= snapshot.list('').map(({ path }) => pathPrefix + path);
      if (paths.some(pathPatterns([pattern]))) return [];
      const matches = pathPatterns([pattern.toLowerCase()]);
      const near = paths.find((path) => matches(path.toLowerCase()));
      const hint = near === undefined ? '' : ` Letter case counts, and there is ${code(near)}.`;
      return `The pattern ${code(written)} under ${code(key)} matches no file.${hint}`;
    }),
  );
}
