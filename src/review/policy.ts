import { familyOf, loadRules, ruleIds } from '../rules/registry.js';
import type { Level, Rule } from '../rules/rule.js';
import type { Snapshot } from '../source/snapshot.js';
import { pathPatterns } from './patterns.js';
import type { RuleSetting, RuleSettings, Settings } from './settings/settings.js';
import { editorConfigLevels } from './suppressions/editorconfig.js';

/** Rule ids and family names, or rules themselves. Those named run even if they are off by default. */
export type RuleSelection = 'all' | readonly (string | Rule)[];

/** Which rules run where, and at what level. */
export class Policy {
  private readonly overrides;
  private readonly editorConfigLevel;

  private constructor(
    /** Those that are on for at least some paths. */
    readonly rules: readonly Rule[],
    private readonly settings: Settings,
    private readonly selection: RuleSelection | undefined,
    conventions: Snapshot,
  ) {
    this.overrides = settings.overrides.map(({ paths, rules }) => ({ matches: pathPatterns(paths), rules }));
    this.editorConfigLevel = editorConfigLevels(conventions);
  }

  /** `conventions` holds the `.editorconfig` files. */
  static async load(settings: Settings, selection: RuleSelection | undefined, conventions: Snapshot): Promise<Policy> {
    const wanted = selection === undefined || selection === 'all' ? ruleIds().filter(mayRun(settings)) : selection;
    const loaded = await loadRules(wanted.filter((rule) => typeof rule === 'string'));
    const given = wanted.filter((rule) => typeof rule !== 'string');
    return new Policy([...loaded, ...given], settings, selection, conventions);
  }

  rulesAt(path: string): Rule[] {
    return this.rules.filter((rule) => this.runsAt(rule, path));
  }

  runsAt(rule: Rule, path: string): boolean {
    return this.settingAt(rule, path) !== 'off';
  }

  /** Whether the rule is on anywhere, as far as the settings file tells. */
  runsAtAll(rule: Rule): boolean {
    const isOn = (setting: RuleSetting | undefined): boolean => setting !== undefined && setting !== 'off';
    return (
      isOn(this.projectSetting(rule) ?? this.defaultOf(rule)) ||
      this.overrides.some(({ rules }) => isOn(rules[rule.id] ?? rules[rule.family]))
    );
  }

  /** Undefined where the rule is off. */
  levelAt(rule: Rule, path: string, reported: Level): Level | undefined {
    const setting = this.settingAt(rule, path);
    if (setting === 'off') return undefined;
    // A severity in `.editorconfig` is mostly meant for another tool, and gives a notice no evidence.
    const isKept = setting === 'on' || (reported === 'notice' && !this.ownSettingAt(rule, path));
    return isKept ? reported : setting;
  }

  /** Whether the team asks for the rule's style advice too, by naming the rule itself rather than its family. */
  wantsAdviceAt(rule: Rule, path: string): boolean {
    const { selection = [], settings } = this;
    if (selection === 'all' || selection.includes(rule.id) || settings.rules[rule.id]) return true;
    return this.overrides.some(({ rules, matches }) => rules[rule.id] && matches(settings.pathPrefix + path));
  }

  private settingAt(rule: Rule, path: string): RuleSetting {
    return this.ownSettingAt(rule, path) ?? this.editorConfigLevel(rule, path) ?? this.defaultOf(rule);
  }

  private ownSettingAt(rule: Rule, path: string): RuleSetting | undefined {
    const fullPath = this.settings.pathPrefix + path;
    const override = this.overrides.findLast(({ rules, matches }) => this.settingIn(rules, rule) && matches(fullPath));
    return (override && this.settingIn(override.rules, rule)) ?? this.projectSetting(rule);
  }

  private projectSetting(rule: Rule): RuleSetting | undefined {
    const setting = this.settingIn(this.settings.rules, rule);
    return setting === 'off' && Array.isArray(this.selection) ? 'on' : setting;
  }

  /** A family's level does not wake its rules that are off by default. */
  private settingIn(settings: RuleSettings, rule: Rule): RuleSetting | undefined {
    const ofFamily = settings[rule.family];
    const isAsleep = this.defaultOf(rule) === 'off' && !this.settings.rules[rule.id];
    return settings[rule.id] ?? (isAsleep && ofFamily !== 'off' ? undefined : ofFamily);
  }

  private defaultOf(rule: Rule): RuleSetting {
    return rule.offByDefault && this.selection === undefined ? 'off' : 'on';
  }
}

/** Rules that the settings switch off everywhere are not even imported. */
function mayRun({ rules, overrides }: Settings): (id: string) => boolean {
  return (id) => {
    const settingIn = (settings: RuleSettings): RuleSetting | undefined => settings[id] ?? settings[familyOf(id)!];
    return settingIn(rules) !== 'off' || overrides.some((override) => (settingIn(override.rules) ?? 'off') !== 'off');
  };
}
