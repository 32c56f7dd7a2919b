import { loadSettings, settingsPath, settingsPaths } from '../../review/settings/load.js';
import type { SettingsProblem } from '../../review/settings/settings.js';
import { decode } from '../../syntax/decode.js';
import type { AnalysisResult } from '../service.js';
import type { Client } from './client.js';
import { isOutage } from './errors.js';

/** Reads the settings from the default branch, so that a pull request cannot switch off its own review. */
export function readSettingsText(client: Client): Promise<string | undefined> {
  // Without them, not even a review that fails knows how to conclude. So they have a second route.
  return throughRest(client).catch((error: unknown) =>
    isOutage(error) ? throughGraphql(client) : Promise.reject(error),
  );
}

const blobQuery = /* GraphQL */ `
  query ($owner: String!, $name: String!, $expression: String!) {
    repository(owner: $owner, name: $name) {
      object(expression: $expression) {
        ... on Blob {
          text
          isTruncated
        }
      }
    }
  }
`;

async function throughGraphql(client: Client): Promise<string | undefined> {
  type Reply = { repository: { object: { text?: string | null; isTruncated?: boolean } | null } };
  const { owner, name } = client.repository;
  for (const path of settingsPaths) {
    const { object } = (await client.graphql<Reply>(blobQuery, { owner, name, expression: `HEAD:${path}` })).repository;
    if (object?.text === undefined) continue;
    if (object.text === null || object.isTruncated) throw new Error(`${path} could not be read.`);
    return object.text;
  }
  return undefined;
}

async function throughRest(client: Client): Promise<string | undefined> {
  for (const path of settingsPaths) {
    const file = await client.find((rest, target) => rest.repos.getContent({ ...target, path }));
    if (!file || Array.isArray(file) || file.type !== 'file') continue;
    if (file.encoding !== 'base64') throw new Error(`${path} is larger than 1 MB.`);
    return decode(Buffer.from(file.content, 'base64')).text;
  }
  return undefined;
}

export interface SettingsProblems {
  /** In the default branch's settings. */
  readonly current: readonly SettingsProblem[];
  /** In the version that the change proposes. */
  readonly proposed: readonly SettingsProblem[];
  readonly proposedPath: string;
}

export async function settingsProblems(
  current: string | undefined,
  proposed: AnalysisResult['changedSettings'],
): Promise<SettingsProblems> {
  return {
    current: (await loadSettings(current)).problems,
    proposed: (await loadSettings(proposed?.text)).problems,
    proposedPath: proposed?.path ?? settingsPath,
  };
}
