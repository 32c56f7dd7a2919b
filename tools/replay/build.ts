import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Draft from '../../src/github/comments/draft.js';
import type * as Links from '../../src/github/comments/links.js';
import type * as Progress from '../../src/github/history/progress.js';
import type * as Api from '../../src/index.js';

/** The engine and the App's planning code, of one built checkout. */
export type Build = typeof Api & typeof Draft & typeof Links & typeof Progress;

const modules = ['index.js', 'github/comments/draft.js', 'github/comments/links.js', 'github/history/progress.js'];

export async function loadBuild(folder: string): Promise<Build> {
  const loading = modules.map((path) => import(pathToFileURL(join(folder, 'dist', path)).href) as Promise<object>);
  return Object.assign({}, ...(await Promise.all(loading))) as Build;
}
