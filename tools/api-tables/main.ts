// `npm run api-tables`: builds the generator and hands it the arguments.
import { spawnSync } from 'node:child_process';
import { buildTool, dotnetEnv } from '../roslyn/dotnet.js';

const { assembly } = buildTool(new URL('.', import.meta.url), 'ApiTables');
const { status } = spawnSync('dotnet', [assembly, ...process.argv.slice(2)], { env: dotnetEnv, stdio: 'inherit' });
process.exitCode = status ?? 2;
