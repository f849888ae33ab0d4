// Serves a folder to this computer alone, on the first free port from 8000, until it is stopped.
import { context } from 'esbuild';

const folder = process.argv[2];
const { port } = await (await context({})).serve({ servedir: folder, host: '127.0.0.1' });
console.error(`penumbra: ${folder} can be hosted anywhere`);
console.error(`penumbra: open http://127.0.0.1:${port}/ to see it, and press Ctrl+C here to stop`);
