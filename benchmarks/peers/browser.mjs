// Holds one Chromium for scripts/figures/peers.py: a JSON request a line in, a JSON answer a line out.
// usage: node browser.mjs CACHE SCENE.glb
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, extname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const here = dirname(fileURLToPath(import.meta.url));
const [cache, scene] = process.argv.slice(2).map(p => resolve(p));
const puppeteer = createRequire(join(cache, 'package.json'))('puppeteer-core');

const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname;
    const file = path === '/scene.glb' ? scene : join(path.startsWith('/node_modules/') ? cache : here, path);
    const body = await readFile(file).catch(() => null);
    response.writeHead(body ? 200 : 404, {
        'Content-Type': { '.html': 'text/html', '.glb': 'model/gltf-binary' }[extname(file)] ?? 'text/javascript',
        'Content-Security-Policy': "default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'",  // no CDN
    }).end(body);
});
await new Promise(done => server.listen(0, '127.0.0.1', done));

const browser = await puppeteer.launch({
    executablePath: process.env.CHROMIUM, headless: false, pipe: true, protocolTimeout: 600000,
    args: ['--no-sandbox', '--use-gl=angle', '--use-angle=gl', '--ignore-gpu-blocklist', '--disable-gpu-watchdog',
           '--disable-background-networking', '--disable-component-update', '--no-proxy-server',
           '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1'],
});

const pages = {};
async function open(peer) {
    const page = await browser.newPage();
    page.on('pageerror', e => console.error(`${peer}: ${e.message}`));
    page.on('console', m => m.type() === 'error' && console.error(`${peer}: ${m.text().slice(0, 600)}`));
    await page.goto(`http://127.0.0.1:${server.address().port}/page.html`);
    return page;
}

try {
    for await (const line of createInterface({ input: process.stdin })) {
        const { peer, call, args } = JSON.parse(line);
        const page = pages[peer] ??= await open(peer);
        const answer = await page.evaluate((call, args) => window.calls[call](args), call, args);
        console.log(JSON.stringify({ ...answer, browser: await browser.version() }));
    }
} finally {
    await browser.close();
    server.close();
}
