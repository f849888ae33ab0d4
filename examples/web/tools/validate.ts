// Has Chromium's WebGPU compile every WGSL file under a folder.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { withPage } from './browser';

const folder = process.argv[2];
const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(name => name.endsWith('.wgsl'));
writeFileSync(join(folder, 'index.html'), '<link rel="icon" href="data:,">');

const faults = await withPage(folder, '', page => page.evaluate(async files => {
    const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
    if (!device) return ['this browser has no WebGPU'];
    device.pushErrorScope('validation');
    const found = [];
    for (const [name, code] of files) {
        const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
        const errors = messages.filter(message => message.type === 'error');
        found.push(...errors.map(error => `${name}:${error.lineNum}: ${error.message}`));
    }
    return found;
}, names.map(name => [name, readFileSync(join(folder, name), 'utf8')])));

console.error(faults.join('\n') || `penumbra: ${names.length} WGSL shaders are valid`);
process.exitCode = faults.length > 0 || names.length === 0 ? 1 : 0;
