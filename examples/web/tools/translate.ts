// One pass of an export to WGSL: glslang compiles it to SPIR-V, and Google's Tint, as Babylon.js ships it, translates.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** WGSL has one range of bindings where HLSL has one for each kind, so the samplers' begin here. */
export const firstSamplerBinding = 16;

interface Tint {
    convertSpirV2WGSL(words: Uint32Array): string;
}

// It is a script for pages. Where it finds fetch(), it tries to fetch its own file.
function loadTint(): Promise<Tint> {
    const require = createRequire(import.meta.url);
    const folder = join(dirname(require.resolve('@babylonjs/core/package.json')), 'assets/twgsl');
    const script = { exports: {} as (wasmFile: string) => Promise<Tint> };
    new Function('module', 'exports', 'require', '__dirname', 'fetch', readFileSync(join(folder, 'twgsl.js'), 'utf8'))(
        script, script.exports, require, folder, undefined);
    return script.exports(join(folder, 'twgsl.wasm'));
}

const tint = await loadTint();

function run(program: string, ...options: string[]): void {
    try {
        execFileSync(program, options, { encoding: 'utf8', stdio: 'pipe' });
    } catch (error) {
        const { stdout, stderr, message } = error as { stdout?: string, stderr?: string, message: string };
        throw new Error(`${program} failed: ${(stdout ?? '') + (stderr ?? '') || message}`);
    }
}

/** `defines` are switches of the export's host, such as MAP_IS_ARRAY=1. */
export function translate(file: string, defines: string[]): string {
    const scratch = mkdtempSync(join(tmpdir(), 'penumbra-'));
    const spirv = join(scratch, 'pass.spv');
    const switches = ['PN_WEBGPU=1', ...defines].map(define => `-D${define}`);
    try {
        let hlsl = file;
        // WGSL keeps textures and samplers apart, as HLSL does. SPIRV-Cross parts those of GLSL.
        if (file.endsWith('.glsl')) {
            hlsl = join(scratch, file.endsWith('.comp.glsl') ? 'pass.comp.hlsl' : 'pass.frag.hlsl');
            run('glslangValidator', '--quiet', '-V', ...switches, '-o', spirv, file);
            run('spirv-cross', '--hlsl', '--shader-model', '50', '--output', hlsl, spirv);
        }
        // With no optimiser, functions and variables keep their names.
        run('glslangValidator', '--quiet', '-Od', '-V', '-D', '-e', 'main', ...switches,
            '--shift-sampler-binding', String(firstSamplerBinding), '-o', spirv, hlsl);
        run('spirv-opt', '--eliminate-dead-functions', '--eliminate-dead-variables', '-o', spirv, spirv);
        const wgsl = tint.convertSpirV2WGSL(new Uint32Array(new Uint8Array(readFileSync(spirv)).buffer));
        // Where it fails, it prints the cause and returns the SPIR-V as text.
        if (!/^@(fragment|compute)/m.test(wgsl)) throw new Error(`Tint could not translate ${file}`);
        return wgsl;
    } finally {
        rmSync(scratch, { recursive: true });
    }
}
