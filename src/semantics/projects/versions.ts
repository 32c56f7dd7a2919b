type UnityVersion = readonly [major: number, minor: number];

/** What Unity 2018.3 to 2020.1 and the .NET Framework compile. */
const OLDEST_LIKELY_CSHARP = 7.3;
const NEWEST_CSHARP = 13;

/** Reads `2021.3.45f1` and `2021.3` alike. */
export function parseUnityVersion(text: string | undefined): UnityVersion | undefined {
  const match = /^\s*(\d+)\.(\d+)/.exec(text ?? '');
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

export function csharpOfUnity(version: UnityVersion | undefined): number {
  if (!version) return OLDEST_LIKELY_CSHARP;
  const isAtLeast = (major: number, minor: number): boolean =>
    version[0] > major || (version[0] === major && version[1] >= minor);
  if (isAtLeast(2021, 2)) return 9;
  if (isAtLeast(2020, 2)) return 8;
  if (isAtLeast(2018, 3)) return OLDEST_LIKELY_CSHARP;
  return isAtLeast(2017, 1) ? 6 : 4;
}

/** The language version that a target framework, such as `net8.0`, gets by default. */
export function csharpOfFramework(framework: string): number {
  const dotnet = /^net(\d+)\.\d/.exec(framework);
  if (dotnet) return Math.max(OLDEST_LIKELY_CSHARP, Number(dotnet[1]) + 4);
  return /^(?:netcoreapp3|netstandard2\.1)/.test(framework) ? 8 : OLDEST_LIKELY_CSHARP;
}

/** Reads the value of `<LangVersion>`. */
export function parseLanguageVersion(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^(?:latest|latestMajor|preview)$/i.test(text)) return NEWEST_CSHARP;
  return /^\d+(?:\.\d)?$/.test(text) ? Number(text) : undefined;
}
