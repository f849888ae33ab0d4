// Turns an export, in GLSL or HLSL, into one in WGSL. scripts/wgsl.sh runs it.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import type { Binding, Pass, Plan, StorageFormat } from '../src/penumbra/plan';
import { firstSamplerBinding, translate } from './translate';

interface Input {
    name: string;
    binding: number;
    source: string;
    sampler: string;
}

interface ExportedPass extends Pass {
    inputs: Input[];
    historyInputs?: Input[];
    preferred?: ExportedPass[];
}

interface ExportedPlan extends Plan {
    host?: string;
    constants: { version?: number };
    sharedInputs: Input[];
    optionalInputs: Input[];
    passes: ExportedPass[];
}

// WebGPU cannot store to its narrowest formats.
const storageFormats: Record<string, StorageFormat> = {
    R8: 'rgba8unorm', RG8: 'rgba8unorm', RG16F: 'rgba16float', RGBA16F: 'rgba16float', R32F: 'r32float',
    RG32F: 'rg32float', RGBA32F: 'rgba32float', R32UI: 'r32uint', RGBA32UI: 'rgba32uint',
};
const hlslSamplers = ['pointClamp', 'linearClamp', 'compareClamp'];
const firstOutputBinding = 32;
const lampTilesBinding = 5;

// For an engine that takes plain WGSL only as compute shaders. It calls what the fragment entry point calls.
function computeEntryOf(wgsl: string, pass: Pass): string {
    const body = /^@fragment\nfn main\(@builtin\(position\) (\w+)[^{]*\{\n([^]*?) {2}return main_out\((.*)\);/m;
    const [, position, statements, results] = body.exec(wgsl) ?? [];
    if (!position) throw new Error(`${pass.file} has no entry point that takes a position and writes its targets`);
    const declarations = pass.outputs.map(({ storageFormat }, index) =>
        `@group(0) @binding(${firstOutputBinding + index}) ` +
        `var pnOutput${index} : texture_storage_2d<${storageFormat}, write>;\n`);
    const stores = results.split(', ').map((result, index) => `  textureStore(pnOutput${index}, id.xy, ${result});\n`);
    return `
${declarations.join('')}
@compute @workgroup_size(8, 8)
fn computeMain(@builtin(global_invocation_id) id : vec3<u32>) {
  if (any(id.xy >= textureDimensions(pnOutput0))) {
    return;
  }
  let ${position} = vec4<f32>(vec2<f32>(id.xy) + 0.5, 0.0, 1.0);
${statements}${stores.join('')}}
`;
}

function bindingsOf(wgsl: string, pass: ExportedPass, plan: ExportedPlan): Binding[] {
    const declared = [...wgsl.matchAll(/@binding\((\d+)\) var(<[^>]*>)? \w+ : (\w+)/g)];
    const shared = [...plan.sharedInputs, ...plan.optionalInputs];
    const history = pass.historyInputs ?? [];
    return declared.map(([, number, space, type]): Binding => {
        const binding = Number(number);
        const at = (inputs: Input[], wanted = binding): Input | undefined =>
            inputs.find(input => input.binding === wanted);
        const named = (kind: Binding['kind'], name?: string): Binding => {
            if (name === undefined) throw new Error(`passes.json does not say what ${pass.file} binds at ${binding}`);
            return { binding, kind, name };
        };
        if (space === '<uniform>') return named('constants', 'constants');
        if (space && binding === lampTilesBinding) return named('buffer', 'lampTiles');
        if (space) return named('buffer', pass.dispatch?.tileList ? 'tileList' : 'rayTree');
        if (type.startsWith('texture_storage')) {
            return named('output', pass.outputs[Math.max(binding - firstOutputBinding, 0)].name);
        }
        // HLSL has three samplers, and GLSL one for each texture.
        if (type.startsWith('sampler')) {
            const slot = binding - firstSamplerBinding;
            const ofTexture = at([...pass.inputs, ...history, ...shared], slot)?.sampler;
            return named('sampler', plan.language === 'hlsl' ? hlslSamplers[slot] : ofTexture);
        }
        if (at(pass.inputs)) return named('input', at(pass.inputs)?.source);
        return at(history) ? named('historyInput', at(history)?.source) : named('shared', at(shared)?.name);
    });
}

function translatePass(folder: string, pass: ExportedPass, plan: ExportedPlan, defines: string[]): string {
    for (const output of pass.outputs) output.storageFormat = storageFormats[output.format];
    let wgsl = translate(join(folder, pass.file), defines)
        // WGSL names an image's format in the shader, where HLSL leaves it to the host.
        .replace(/(?<=texture_storage_2d<)\w+/g, pass.outputs[0]?.storageFormat)
        // The map has one level, and core GLSL has no way to say so for an array.
        .replaceAll('textureSampleCompare(', 'textureSampleCompareLevel(');
    if (!pass.dispatch) wgsl += computeEntryOf(wgsl, pass);
    pass.bindings = bindingsOf(wgsl, pass, plan);
    pass.file = pass.file.replace(/[gh]lsl$/, 'wgsl');
    return wgsl;
}

function compileConstants(folder: string, out: string): void {
    execFileSync('clang++', [
        '--target=wasm32-wasi', '-std=c++17', '-Os', '-fno-exceptions', '-mexec-model=reactor', '-Wl,--strip-all',
        '-I', folder, fileURLToPath(new URL('constants.cpp', import.meta.url)), '-o', out], { stdio: 'inherit' });
}

function toWgsl(folder: string, out: string, defines: string[]): void {
    if (!existsSync(join(folder, 'passes.json'))) throw new Error(`${folder} is no export: it has no passes.json`);
    if (resolve(folder) === resolve(out)) throw new Error('give another folder to write to than the export itself');
    const earlier = join(out, 'passes.json');
    if (existsSync(out) && readdirSync(out).length > 0 &&
        !(existsSync(earlier) && JSON.parse(readFileSync(earlier, 'utf8')).language === 'wgsl')) {
        throw new Error(`${out} holds other files than an earlier translation; give a new folder`);
    }
    const files = new Map<string, string>();
    for (const name of readdirSync(folder).filter(file => file.endsWith('passes.json'))) {
        const plan: ExportedPlan = JSON.parse(readFileSync(join(folder, name), 'utf8'));
        if (plan.language === 'wgsl') throw new Error(`${folder} is in WGSL already`);
        if (!plan.constants.version) throw new Error(`${folder} has the first release's host; export it again`);
        for (const pass of plan.passes.flatMap(each => [each, ...each.preferred ?? []])) {
            const wgsl = translatePass(folder, pass, plan, defines);
            files.set(pass.file, wgsl);
        }
        files.set(name, JSON.stringify({ ...plan, language: 'wgsl', host: undefined, defines }, null, 2) + '\n');
    }
    mkdirSync(out, { recursive: true });
    for (const [name, text] of files) writeFileSync(join(out, name), text);
    copyFileSync(join(folder, 'LICENSE'), join(out, 'LICENSE'));
    compileConstants(folder, join(out, 'penumbra_constants.wasm'));
}

const [folder, out, ...defines] = process.argv.slice(2);
try {
    if (!out || !defines.every(define => /^\w+=[01]$/.test(define))) {
        throw new Error('usage: scripts/wgsl.sh EXPORT_FOLDER OUT_FOLDER [SWITCH=0|1]...');
    }
    toWgsl(folder, out, defines);
} catch (error) {
    console.error(`penumbra: ${(error as Error).message}`);
    process.exitCode = 1;
}
