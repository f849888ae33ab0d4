// Headless Chromium with WebGPU, on a folder that is served on 127.0.0.1.
import { context } from 'esbuild';
import puppeteer, { type Page } from 'puppeteer-core';

// With no GPU, Chromium's own software renderer stands in. PENUMBRA_WEB_GPU=1 asks for the real one.
const software = ['--use-vulkan=swiftshader', '--use-angle=swiftshader', '--use-webgpu-adapter=swiftshader'];

/** Any error that the page throws or logs fails the work. */
export async function withPage<Result>(folder: string, path: string, work: (page: Page) => Promise<Result>,
                                       webGpu = true): Promise<Result> {
    const server = await context({});
    const { port } = await server.serve({ servedir: folder, host: '127.0.0.1', port: 0 });
    const browser = await puppeteer.launch({
        executablePath: process.env.CHROMIUM, pipe: true, protocolTimeout: 600000,
        args: ['--no-sandbox', '--disable-gpu-watchdog', '--disable-background-networking', '--no-proxy-server',
               '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1',
               ...webGpu ? ['--enable-unsafe-webgpu', '--enable-features=Vulkan'] : ['--disable-gpu'],
               ...webGpu && !process.env.PENUMBRA_WEB_GPU ? software : []],
    });
    try {
        const page = await browser.newPage();
        page.setDefaultTimeout(600000);
        const failure = new Promise<never>((_, reject) => {
            page.on('pageerror', reject);
            page.on('console', message => {
                const failed = message.type() === 'error' || message.text().includes('uncaptured error');
                if (failed) reject(new Error(message.text()));
            });
        });
        const address = `http://127.0.0.1:${port}/${path}`;
        return await Promise.race([failure, page.goto(address).then(() => work(page))]);
    } finally {
        await browser.close();
        await server.dispose();
    }
}
