// The process behind `RemoteLfsStore`. The job comes on stdin, which keeps the token off the command line.
import { json } from 'node:stream/consumers';
import { download, type DownloadJob } from './download.js';

const misses = await download((await json(process.stdin)) as DownloadJob);
process.stdout.write(JSON.stringify(misses), () => process.exit());
