import type { Level } from '../../rules/rule.js';
import type { ProjectOptions } from '../../semantics/model.js';
import type { FailOn } from '../levels.js';

export const settingsPath = '.github/ghostref.yml';
/** The first that exists counts. */
export const settingsPaths = [settingsPath, '.github/ghostref.yaml'];

/** `on` runs a rule at its own levels. */
export type RuleSetting = Level | 'on' | 'off';

/** By rule id or family name. */
export type RuleSettings = Readonly<Record<string, RuleSetting | undefined>>;

/** Plain data, so it can cross between processes. */
export interface Settings extends ProjectOptions {
  readonly rules: RuleSettings;
  readonly overrides: readonly { readonly paths: readonly string[]; readonly rules: RuleSettings }[];
  readonly ignore: readonly string[];
  /** Paths to check although they look generated or vendored. */
  readonly include: readonly string[];
  readonly failOn: FailOn;
  /** Whether a review that could not finish blocks the merge. */
  readonly incomplete: 'neutral' | 'fail';
  readonly maxComments: number;
  /** How much the App and `review --pr` may download from Git LFS for one review. */
  readonly maxLfsMb: number;
  readonly drafts: 'check' | 'review' | 'skip';
  readonly assetChanges: boolean;
  /** Where the snapshot's root lies below the folder that the patterns start from, such as `Client/`. */
  readonly pathPrefix: string;
}

export const defaultSettings: Settings = {
  rules: {},
  overrides: [],
  ignore: [],
  include: [],
  failOn: 'error',
  incomplete: 'neutral',
  maxComments: 20,
  maxLfsMb: 100,
  drafts: 'check',
  assetChanges: true,
  unityTypes: [],
  neverDestroyed: [],
  requiredAttributes: [],
  pathPrefix: '',
};

/** With `fail-on: never` no finding fails the check, so neither does a review that may have missed one. */
export function failsWhenUnfinished({ incomplete, failOn }: Pick<Settings, 'incomplete' | 'failOn'>): boolean {
  return incomplete === 'fail' && failOn !== 'never';
}

export interface SettingsProblem {
  readonly line: number;
  /** Such as `overrides[0].rules`; empty when the fault is in the YAML itself. */
  readonly key: string;
  /** Plain text with code between backticks. It names the key, but not the line. */
  readonly message: string;
}

export interface LoadedSettings {
  /** Each problem costs only its own key or list item. */
  readonly settings: Settings;
  readonly problems: readonly SettingsProblem[];
}
