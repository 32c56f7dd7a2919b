import { endsWithAny } from './paths.js';

const extensionOf = (path: string): string => path.slice(path.lastIndexOf('.'));

/** Lists files by the endings of their paths. A review asks dozens of times, and mostly for a few of many thousand. */
export class SuffixIndex<File extends { readonly path: string }> {
  private readonly answers = new Map<string, readonly File[]>();
  private placesByExtension: Map<string, number[]> | undefined;

  constructor(private readonly files: readonly File[]) {}

  /** In the order in which the files were given. */
  endingIn(suffixes: readonly string[]): readonly File[] {
    if (suffixes.includes('')) return this.files;
    const key = suffixes.join('\0');
    let found = this.answers.get(key);
    if (!found) {
      found = this.candidates(suffixes).filter(({ path }) => endsWithAny(path, suffixes));
      this.answers.set(key, found);
    }
    return found;
  }

  private candidates(suffixes: readonly string[]): readonly File[] {
    if (!suffixes.every((suffix) => suffix.includes('.'))) return this.files;
    const byExtension = (this.placesByExtension ??= this.group());
    const groups = [...new Set(suffixes.map(extensionOf))].map((extension) => byExtension.get(extension) ?? []);
    const places = ([] as number[]).concat(...groups).sort((a, b) => a - b);
    return places.map((place) => this.files[place]!);
  }

  private group(): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    this.files.forEach(({ path }, place) => {
      const extension = extensionOf(path);
      if (!groups.get(extension)?.push(place)) groups.set(extension, [place]);
    });
    return groups;
  }
}
