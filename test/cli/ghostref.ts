import { run } from '../../src/cli/program.js';

/** Runs a command line in this process. It names `dir` with `-C`, unless it is to start there. */
export async function ghostref(
  dir: string,
  args: string | string[],
  { isTTY = false, env = {}, startsThere = false } = {},
) {
  const [out, err]: Buffer[][] = [[], []];
  const into = (chunks: Buffer[]) => ({ isTTY, write: (data: string | Uint8Array) => chunks.push(Buffer.from(data)) });
  const words = typeof args === 'string' ? args.split(' ') : args;
  const code = await run(startsThere ? words : ['-C', dir, ...words], {
    stdout: into(out),
    stderr: into(err),
    env,
    cwd: startsThere ? () => dir : undefined,
  });
  const bytes = Buffer.concat(out);
  return { code, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

/** Each finding as `path:line level`. */
export async function findingsOf(dir: string, args: string): Promise<string[]> {
  const { stdout, stderr } = await ghostref(dir, `${args} --format json`);
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout).findings.map(({ path, line, level }: any) => `${path}:${line} ${level}`);
}

/** A script whose first statement is on line 7. */
export const behaviour = (name: string, ...statements: string[]) =>
  `using UnityEngine;\npublic class ${name} : MonoBehaviour\n{\n    public Light lamp;\n    public void Run(string text)\n    {\n${statements.map((statement) => `        ${statement}\n`).join('')}    }\n}\n`;

/** A warning with a safe fix, an error, and a finding with a fix to review. */
export const [conditional, creation, parsing] = [
  'lamp?.Reset();',
  'var made = new Light();',
  'lamp.range = float.Parse(text);',
];

export const rules = '--rules unity-null-conditional,new-unity-object,culture-parse';
