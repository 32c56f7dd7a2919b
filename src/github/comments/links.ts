import { posix } from 'node:path';
import { codeSpan } from '../../report/markdown.js';
import type { Analysis, Finding } from '../../review/finding.js';
import { sourceOf } from './source-text.js';

interface Place {
  readonly path: string;
  readonly line: number;
}

/** Markdown links into one commit, and to the guidance. */
export class Links {
  constructor(
    private readonly where: {
      repositoryUrl: string;
      sha: string;
      baseSha?: string | undefined;
      publicUrl: string | undefined;
    },
    private readonly analysis: Analysis,
  ) {}

  /** Such as `Wave.cs:41`. */
  place({ path, line }: Place): string {
    return `[${codeSpan(`${posix.basename(path)}:${line}`)}](${this.url({ path, line })})`;
  }

  /** The line's number alone. */
  line(place: Place): string {
    return `[${place.line}](${this.url(place)})`;
  }

  guidanceUrl(finding: Finding): string {
    const { publicUrl } = this.where;
    return publicUrl ? `${publicUrl.replace(/\/+$/, '')}/rules/${finding.rule}` : finding.guidance;
  }

  /** `line` is counted as git counts. Undefined for a base that is not known. */
  fileUrl(side: 'base' | 'head', path: string, line?: number): string | undefined {
    const { repositoryUrl, sha, baseSha } = this.where;
    const commit = side === 'head' ? sha : baseSha;
    const file = path.split('/').map(encodeSegment).join('/');
    return commit && `${repositoryUrl}/blob/${commit}/${file}${line === undefined ? '' : `#L${line}`}`;
  }

  private url({ path, line }: Place): string {
    return this.fileUrl('head', path, sourceOf(this.analysis, path).gitLine(line))!;
  }
}

/** Also encodes what `encodeURIComponent` leaves and Markdown would read. */
function encodeSegment(segment: string): string {
  const encoded = encodeURIComponent(Buffer.from(segment).toString());
  return encoded.replace(/[()*!'~]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}
